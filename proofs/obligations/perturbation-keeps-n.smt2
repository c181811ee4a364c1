; perturbation-keeps-n: adding the epsilons keeps N, for equal boosts too
; assumes: ε(s) < ε_max
; assumes: ε(s′) > 0
; assumes: ε_max ≤ 1 − {x − y}
; assumes: the larger boost has the larger ε
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun eps_max () Real)
(declare-fun eps_x () Real)
(declare-fun eps_y () Real)
(declare-fun y () Real)
(declare-fun x () Real)
(assert (< eps_x eps_max))
(assert (> eps_y 0.0))
(assert (let ((a!1 (+ 0 (to_int (+ x (* (- 1.0) y))))))
  (<= eps_max (- 1.0 (- (- x y) (to_real a!1))))))
(assert (=> (> x y) (> eps_x eps_y)))
(assert (let ((a!1 (+ 0 (to_int (+ x eps_x (* (- 1.0) y) (* (- 1.0) eps_y)))))
      (a!2 (+ 0 (to_int (+ x (* (- 1.0) y))))))
  (not (= (ite (> a!1 0) a!1 0) (ite (> a!2 0) a!2 0)))))
(check-sat)
