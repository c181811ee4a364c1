; i4-no-integers: no two boosts differ by a rational, let alone an integer
; assumes: the last q is positive
; assumes: a ≠ b
; expected answer: unsat
(set-logic QF_UFLIRA)
(declare-fun last_q () Real)
(declare-fun crossed () Bool)
(declare-fun b () Int)
(declare-fun a () Int)
(declare-fun anchor () Int)
(declare-fun mover () Int)
(declare-fun initial () Bool)
(declare-fun arrived (Int) Bool)
(declare-fun d () Int)
(declare-fun c () Int)
(assert (=> crossed (> last_q 0.0)))
(assert (distinct a b))
(assert (let ((a!1 (ite initial 0.0 (+ 0.0 (ite crossed (- last_q 0.0) (- 0.0 0.0)))))
      (a!3 (ite crossed
                (- 0.0 (ite (= a mover) 1.0 0.0))
                (- 0.0 (ite (= a anchor) 1.0 0.0))))
      (a!6 (ite initial
                0.0
                (+ (ite (= a anchor) 1.0 0.0)
                   (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!8 (ite crossed
                (- 0.0 (ite (= b mover) 1.0 0.0))
                (- 0.0 (ite (= b anchor) 1.0 0.0))))
      (a!11 (ite initial
                 0.0
                 (+ (ite (= b anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!13 (ite crossed
                 (- 0.0 (ite (= c mover) 1.0 0.0))
                 (- 0.0 (ite (= c anchor) 1.0 0.0))))
      (a!16 (ite initial
                 0.0
                 (+ (ite (= c anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!18 (ite crossed
                 (- 0.0 (ite (= d mover) 1.0 0.0))
                 (- 0.0 (ite (= d anchor) 1.0 0.0))))
      (a!21 (ite initial
                 0.0
                 (+ (ite (= d anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!23 (ite crossed
                 (- 0.0 (ite (= anchor mover) 1.0 0.0))
                 (- 0.0 (ite (= anchor anchor) 1.0 0.0))))
      (a!26 (ite initial
                 0.0
                 (+ (ite (= anchor anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!28 (ite crossed
                 (- 0.0 (ite (= mover mover) 1.0 0.0))
                 (- 0.0 (ite (= mover anchor) 1.0 0.0))))
      (a!31 (ite initial
                 0.0
                 (+ (ite (= mover anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0))))))
(let ((a!2 (- (ite (and (not initial) (arrived a)) 0.0 (+ 0.0 a!1))
              (ite (and (not initial) (arrived b)) 0.0 (+ 0.0 a!1))))
      (a!4 (ite (and (not initial) (arrived a))
                0.0
                (+ (ite (= a a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!3)))))
      (a!5 (ite (and (not initial) (arrived b))
                0.0
                (+ (ite (= a b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!3)))))
      (a!7 (- (ite (and (not initial) (arrived a))
                   (ite (= a a) 1.0 0.0)
                   (+ 0.0 a!6))
              (ite (and (not initial) (arrived b))
                   (ite (= a b) 1.0 0.0)
                   (+ 0.0 a!6))))
      (a!9 (ite (and (not initial) (arrived a))
                0.0
                (+ (ite (= b a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!8)))))
      (a!10 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= b b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!8)))))
      (a!12 (- (ite (and (not initial) (arrived a))
                    (ite (= b a) 1.0 0.0)
                    (+ 0.0 a!11))
               (ite (and (not initial) (arrived b))
                    (ite (= b b) 1.0 0.0)
                    (+ 0.0 a!11))))
      (a!14 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= c a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!13)))))
      (a!15 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= c b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!13)))))
      (a!17 (- (ite (and (not initial) (arrived a))
                    (ite (= c a) 1.0 0.0)
                    (+ 0.0 a!16))
               (ite (and (not initial) (arrived b))
                    (ite (= c b) 1.0 0.0)
                    (+ 0.0 a!16))))
      (a!19 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= d a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!18)))))
      (a!20 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= d b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!18)))))
      (a!22 (- (ite (and (not initial) (arrived a))
                    (ite (= d a) 1.0 0.0)
                    (+ 0.0 a!21))
               (ite (and (not initial) (arrived b))
                    (ite (= d b) 1.0 0.0)
                    (+ 0.0 a!21))))
      (a!24 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= anchor a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!23)))))
      (a!25 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= anchor b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!23)))))
      (a!27 (- (ite (and (not initial) (arrived a))
                    (ite (= anchor a) 1.0 0.0)
                    (+ 0.0 a!26))
               (ite (and (not initial) (arrived b))
                    (ite (= anchor b) 1.0 0.0)
                    (+ 0.0 a!26))))
      (a!29 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= mover a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!28)))))
      (a!30 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= mover b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!28)))))
      (a!32 (- (ite (and (not initial) (arrived a))
                    (ite (= mover a) 1.0 0.0)
                    (+ 0.0 a!31))
               (ite (and (not initial) (arrived b))
                    (ite (= mover b) 1.0 0.0)
                    (+ 0.0 a!31)))))
  (not (or (distinct a!2 0.0)
           (distinct (- a!4 a!5) 0.0)
           (distinct a!7 0.0)
           (distinct (- a!9 a!10) 0.0)
           (distinct a!12 0.0)
           (distinct (- a!14 a!15) 0.0)
           (distinct a!17 0.0)
           (distinct (- a!19 a!20) 0.0)
           (distinct a!22 0.0)
           (distinct (- a!24 a!25) 0.0)
           (distinct a!27 0.0)
           (distinct (- a!29 a!30) 0.0)
           (distinct a!32 0.0))))))
(check-sat)
