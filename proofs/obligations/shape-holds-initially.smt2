; shape-holds-initially: at first W⁰ is empty and every boost is its own unit vector
; assumes: the state is the first
; expected answer: unsat
(set-logic QF_UFLIRA)
(declare-fun initial () Bool)
(declare-fun crossed () Bool)
(declare-fun anchor () Int)
(declare-fun x () Int)
(declare-fun s () Int)
(declare-fun arrived (Int) Bool)
(declare-fun mover () Int)
(declare-fun last_q () Real)
(declare-fun k () Int)
(assert initial)
(assert (let ((a!1 (+ 0.0 (ite crossed (- (to_real k) 0.0) (- 0.0 0.0))))
      (a!3 (ite initial 0.0 (+ 0.0 (ite crossed (- last_q 0.0) (- 0.0 0.0)))))
      (a!5 (ite crossed
                (- 0.0 (ite (= x mover) 1.0 0.0))
                (- 0.0 (ite (= x anchor) 1.0 0.0))))
      (a!8 (ite initial
                0.0
                (+ (ite (= x anchor) 1.0 0.0)
                   (ite crossed (- 0.0 0.0) (- 0.0 0.0))))))
(let ((a!2 (- (ite (and (not initial) (arrived s))
                   0.0
                   (+ 0.0 (ite initial 0.0 a!1)))
              0.0))
      (a!4 (- (ite (and (not initial) (arrived s)) 0.0 (+ 0.0 a!3)) 0.0))
      (a!6 (ite (and (not initial) (arrived s))
                0.0
                (+ (ite (= x s) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!5)))))
      (a!9 (- (ite (and (not initial) (arrived s))
                   (ite (= x s) 1.0 0.0)
                   (+ 0.0 a!8))
              0.0)))
(let ((a!7 (= (- a!6 (ite (= x s) 1.0 0.0)) 0.0)))
(let ((a!10 (and (not (and (not initial) (arrived s)))
                 (= a!2 0.0)
                 (= a!4 0.0)
                 a!7
                 (= a!9 0.0))))
  (not a!10))))))
(check-sat)
