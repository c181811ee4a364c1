; i5-distances-differ: I_a has a one in the target dimension of its context, where I_c has a zero
; assumes: the anchor is in W⁰
; assumes: I_a's context is in W⁺
; expected answer: unsat
(set-logic QF_UFLIRA)
(declare-fun arrived (Int) Bool)
(declare-fun anchor () Int)
(declare-fun first () Int)
(declare-fun initial () Bool)
(declare-fun crossed () Bool)
(declare-fun rising () Int)
(declare-fun fixed () Int)
(assert (arrived anchor))
(assert (not (and (not initial) (arrived first))))
(assert (let ((a!1 (ite initial
                0.0
                (+ (ite (= first anchor) 1.0 0.0)
                   (ite crossed (- 0.0 0.0) (- 0.0 0.0))))))
(let ((a!2 (- (ite (= first first) 1.0 0.0)
              (ite (and (not initial) (arrived first))
                   (ite (= first first) 1.0 0.0)
                   (+ 0.0 a!1))))
      (a!3 (- (ite (and (not initial) (arrived fixed))
                   (ite (= first fixed) 1.0 0.0)
                   (+ 0.0 a!1))
              (ite (and (not initial) (arrived rising))
                   (ite (= first rising) 1.0 0.0)
                   (+ 0.0 a!1)))))
  (not (and (= a!2 1.0) (= (- a!3 0.0) 0.0))))))
(check-sat)
