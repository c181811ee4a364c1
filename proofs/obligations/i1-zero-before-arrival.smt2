; i1-zero-before-arrival: while x is in W⁺, no boost has anything in the x* dimension
; assumes: the anchor is in W⁰
; assumes: x is in W⁺
; expected answer: unsat
(set-logic QF_UFLIRA)
(declare-fun arrived (Int) Bool)
(declare-fun anchor () Int)
(declare-fun x () Int)
(declare-fun initial () Bool)
(declare-fun crossed () Bool)
(declare-fun s () Int)
(assert (arrived anchor))
(assert (not (and (not initial) (arrived x))))
(assert (let ((a!1 (ite initial
                0.0
                (+ (ite (= x anchor) 1.0 0.0)
                   (ite crossed (- 0.0 0.0) (- 0.0 0.0))))))
(let ((a!2 (= (ite (and (not initial) (arrived s))
                   (ite (= x s) 1.0 0.0)
                   (+ 0.0 a!1))
              0.0)))
  (not a!2))))
(check-sat)
