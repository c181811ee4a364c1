; threshold-in-logarithms: k ≤ b*_i − b*_j exactly when k·log S ≤ log(r_i/r_j)
; assumes: S > 1
; assumes: the definition of b*
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun log_S () Real)
(declare-fun log_ratio () Real)
(declare-fun gap () Real)
(declare-fun k () Real)
(assert (> log_S 0.0))
(assert (= (* gap log_S) log_ratio))
(assert (not (= (<= k gap) (<= (* k log_S) log_ratio))))
(check-sat)
