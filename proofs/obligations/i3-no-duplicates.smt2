; i3-no-duplicates: two contexts of W⁺ are never equally far from their targets
; assumes: a ≠ b
; assumes: a or b is in W⁺
; assumes: the anchor is in W⁰
; expected answer: unsat
(set-logic QF_UFLIRA)
(declare-fun b () Int)
(declare-fun a () Int)
(declare-fun arrived (Int) Bool)
(declare-fun initial () Bool)
(declare-fun anchor () Int)
(declare-fun crossed () Bool)
(declare-fun mover () Int)
(declare-fun last_q () Real)
(assert (distinct a b))
(assert (not (and (not initial) (arrived a) (not initial) (arrived b))))
(assert (arrived anchor))
(assert (let ((a!1 (ite initial 0.0 (+ 0.0 (ite crossed (- last_q 0.0) (- 0.0 0.0)))))
      (a!4 (ite crossed
                (- 0.0 (ite (= a mover) 1.0 0.0))
                (- 0.0 (ite (= a anchor) 1.0 0.0))))
      (a!7 (ite initial
                0.0
                (+ (ite (= a anchor) 1.0 0.0)
                   (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!10 (ite crossed
                 (- 0.0 (ite (= b mover) 1.0 0.0))
                 (- 0.0 (ite (= b anchor) 1.0 0.0))))
      (a!13 (ite initial
                 0.0
                 (+ (ite (= b anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0))))))
(let ((a!2 (- 0.0 (ite (and (not initial) (arrived a)) 0.0 (+ 0.0 a!1))))
      (a!3 (- 0.0 (ite (and (not initial) (arrived b)) 0.0 (+ 0.0 a!1))))
      (a!5 (ite (and (not initial) (arrived a))
                0.0
                (+ (ite (= a a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!4)))))
      (a!6 (ite (and (not initial) (arrived b))
                0.0
                (+ (ite (= a b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!4)))))
      (a!8 (- (ite (= a a) 1.0 0.0)
              (ite (and (not initial) (arrived a))
                   (ite (= a a) 1.0 0.0)
                   (+ 0.0 a!7))))
      (a!9 (- (ite (= a b) 1.0 0.0)
              (ite (and (not initial) (arrived b))
                   (ite (= a b) 1.0 0.0)
                   (+ 0.0 a!7))))
      (a!11 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= b a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!10)))))
      (a!12 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= b b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!10)))))
      (a!14 (- (ite (= b a) 1.0 0.0)
               (ite (and (not initial) (arrived a))
                    (ite (= b a) 1.0 0.0)
                    (+ 0.0 a!13))))
      (a!15 (- (ite (= b b) 1.0 0.0)
               (ite (and (not initial) (arrived b))
                    (ite (= b b) 1.0 0.0)
                    (+ 0.0 a!13)))))
(let ((a!16 (or (distinct (- a!2 a!3) 0.0)
                (distinct (- (- 0.0 a!5) (- 0.0 a!6)) 0.0)
                (distinct (- a!8 a!9) 0.0)
                (distinct (- (- 0.0 a!11) (- 0.0 a!12)) 0.0)
                (distinct (- a!14 a!15) 0.0))))
  (not a!16)))))
(check-sat)
