; n-star-is-a-threshold: k ≤ N*(i, j) exactly when k ≤ b*_i − b*_j
; assumes: k ≥ 1
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun part () Real)
(declare-fun k () Int)
(declare-fun gap () Real)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (>= k 1))
(assert (let ((a!1 (ite (> (+ 0 (to_int gap)) 0) (+ 0 (to_int gap)) 0)))
  (not (= (<= k a!1) (<= (to_real k) gap)))))
(check-sat)
