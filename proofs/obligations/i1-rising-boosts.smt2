; i1-rising-boosts: in W⁺, x* is one just after x arrives or a floor with b(x) changes, and otherwise zero
; assumes: the step's rising context is in W⁺
; assumes: a crossing's fixed context is in W⁰
; assumes: s is in W⁺
; expected answer: unsat
(set-logic QF_UFLIRA)
(declare-fun arrived (Int) Bool)
(declare-fun rising () Int)
(declare-fun initial () Bool)
(declare-fun fixed () Int)
(declare-fun crossing () Bool)
(declare-fun s () Int)
(declare-fun x () Int)
(declare-fun crossed () Bool)
(declare-fun anchor () Int)
(assert (not (and (not initial) (arrived rising))))
(assert (=> crossing (and (not initial) (arrived fixed))))
(assert (not (and (not initial) (arrived s))))
(assert (let ((a!1 (ite initial
                0.0
                (+ (ite (= x anchor) 1.0 0.0)
                   (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!6 (to_real (ite (= x (ite crossing fixed rising)) 1 0))))
(let ((a!2 (ite (and (not initial) (arrived s))
                (ite (= x s) 1.0 0.0)
                (+ 0.0 a!1)))
      (a!3 (ite (and (not initial) (arrived rising))
                (ite (= x rising) 1.0 0.0)
                (+ 0.0 a!1))))
(let ((a!4 (- (ite (and (not initial) (arrived fixed))
                   (ite (= x fixed) 1.0 0.0)
                   (+ 0.0 a!1))
              a!3)))
(let ((a!5 (ite crossing (+ (- a!4 0.0) 0.0) (- (ite (= x rising) 1.0 0.0) a!3))))
(let ((a!7 (= (ite (and (not initial) (arrived s)) a!2 (+ a!2 a!5)) a!6)))
  (not a!7)))))))
(check-sat)
