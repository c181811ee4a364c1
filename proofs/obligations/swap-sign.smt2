; swap-sign: the change is negative when S^k < r_i/r_j, zero at equality, and otherwise positive
; assumes: S_i > 1
; assumes: S_j > 1
; assumes: S^k > 0
; assumes: V is not empty
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun S_i () Real)
(declare-fun S_j () Real)
(declare-fun S_k () Real)
(declare-fun G () Real)
(assert (> S_i 1.0))
(assert (> S_j 1.0))
(assert (> S_k 0.0))
(assert (> G 0.0))
(assert (let ((a!1 (* (/ G S_k) (- (* S_k S_j (- S_i 1.0)) (* S_i (- S_j 1.0)))))
      (a!2 (/ (* (/ S_i (- S_i 1.0)) (- S_j 1.0)) S_j)))
  (not (and (= (< a!1 0.0) (< S_k a!2)) (= (= a!1 0.0) (= S_k a!2))))))
(check-sat)
