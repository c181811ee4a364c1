; tail-telescopes-step: Σ_(j=i+1..n) (L_(j−1) − L_j) = L_i − L_n, empty for n = i, passes from n to n + 1
; assumes: tail = L_i - L_n
; expected answer: unsat
(set-logic QF_LRA)
(declare-fun L_n () Real)
(declare-fun L_i () Real)
(declare-fun tail () Real)
(declare-fun L_next () Real)
(assert (= tail (+ L_i (* (- 1.0) L_n))))
(assert (not (= (+ L_n tail (* (- 1.0) L_next)) (+ L_i (* (- 1.0) L_next)))))
(check-sat)
