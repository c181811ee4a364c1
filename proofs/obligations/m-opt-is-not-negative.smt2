; m-opt-is-not-negative: that logarithm is at least 0, so M_opt = N*(1, 2)
; assumes: S_1 > 1
; assumes: S_1 ≤ S_2
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun S_1 () Real)
(declare-fun S_2 () Real)
(assert (> S_1 1.0))
(assert (<= S_1 S_2))
(assert (let ((a!1 (>= (* S_1 (/ 1.0 S_2) (/ 1.0 (+ (- 1.0) S_1)) (+ (- 1.0) S_2)) 1.0)))
  (not a!1)))
(check-sat)
