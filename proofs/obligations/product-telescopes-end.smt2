; product-telescopes-end: with E[S] = 1, type i's product is E[S_i]·Π E[S_j]^(−p_j E[S_j])
; assumes: sum = A*L_n - B
; assumes: tail = L_i - L_n
; assumes: A = 1
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun L_n () Real)
(declare-fun A () Real)
(declare-fun B () Real)
(declare-fun sum () Real)
(declare-fun L_i () Real)
(declare-fun tail () Real)
(assert (= sum (+ (* (- 1.0) B) (* A L_n))))
(assert (= tail (+ L_i (* (- 1.0) L_n))))
(assert (= 1.0 A))
(assert (not (= (+ sum tail) (+ L_i (* (- 1.0) B)))))
(check-sat)
