; swap-change-factors: the change in c is G/S^k times S^k·S_j(S_i − 1) − S_i(S_j − 1); pc_i is p_i·Δc_W^(i)
; assumes: pc_i = G*(1 - S_j)/S_k
; assumes: pc_j = G*(S_i - 1)
; assumes: S_k ≠ 0
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun S_j () Real)
(declare-fun S_k () Real)
(declare-fun G () Real)
(declare-fun pc_i () Real)
(declare-fun S_i () Real)
(declare-fun pc_j () Real)
(assert (= pc_i (* G (/ 1.0 S_k) (+ 1.0 (* (- 1.0) S_j)))))
(assert (= pc_j (* G (+ (- 1.0) S_i))))
(assert (distinct S_k 0.0))
(assert (let ((a!1 (* G
              (/ 1.0 S_k)
              (+ (* (- 1.0) S_i (+ (- 1.0) S_j)) (* S_j S_k (+ (- 1.0) S_i))))))
  (not (= (+ (* S_i pc_i) (* S_j pc_j)) a!1))))
(check-sat)
