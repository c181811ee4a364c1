; neighbour-swap-sign: a first costs no more exactly when S^−a·r_a ≥ S^−b·r_b, which is γ-CounterBoost's order
; assumes: S_a > 1
; assumes: S_b > 1
; assumes: the product so far is positive
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun S_a () Real)
(declare-fun S_b () Real)
(declare-fun P () Real)
(declare-fun w_b () Real)
(declare-fun w_a () Real)
(assert (> S_a 1.0))
(assert (> S_b 1.0))
(assert (> P 0.0))
(assert (let ((a!1 (* P (- (* (* w_b S_b) (- S_a 1.0)) (* (* w_a S_a) (- S_b 1.0))))))
(let ((a!2 (= (<= a!1 0.0)
              (>= (/ (* w_a S_a) (- S_a 1.0)) (/ (* w_b S_b) (- S_b 1.0))))))
  (not a!2))))
(check-sat)
