; i2-distances: after a crossing every element of D_a and D_c has −q in the ε dimension
; assumes: the step's rising context is in W⁺
; assumes: the last step was a crossing
; assumes: s is in W⁰
; expected answer: unsat
(set-logic QF_UFLIRA)
(declare-fun arrived (Int) Bool)
(declare-fun rising () Int)
(declare-fun initial () Bool)
(declare-fun crossed () Bool)
(declare-fun fixed () Int)
(declare-fun last_q () Real)
(assert (not (and (not initial) (arrived rising))))
(assert crossed)
(assert (and (not initial) (arrived fixed)))
(assert (let ((a!1 (ite initial 0.0 (+ 0.0 (ite crossed (- last_q 0.0) (- 0.0 0.0))))))
(let ((a!2 (ite (and (not initial) (arrived rising)) 0.0 (+ 0.0 a!1))))
(let ((a!3 (- (ite (and (not initial) (arrived fixed)) 0.0 (+ 0.0 a!1)) a!2)))
  (not (and (= (- 0.0 a!2) (- last_q)) (= (- a!3 0.0) (- last_q))))))))
(check-sat)
