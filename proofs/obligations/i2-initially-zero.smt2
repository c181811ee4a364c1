; i2-initially-zero: at first the ε dimension is zero
; assumes: the state is the first
; expected answer: unsat
(set-logic QF_UFLIRA)
(declare-fun initial () Bool)
(declare-fun last_q () Real)
(declare-fun crossed () Bool)
(declare-fun arrived (Int) Bool)
(declare-fun s () Int)
(assert initial)
(assert (let ((a!1 (ite initial 0.0 (+ 0.0 (ite crossed (- last_q 0.0) (- 0.0 0.0))))))
(let ((a!2 (= (ite (and (not initial) (arrived s)) 0.0 (+ 0.0 a!1)) 0.0)))
  (not a!2))))
(check-sat)
