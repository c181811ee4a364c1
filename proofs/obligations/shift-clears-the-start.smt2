; shift-clears-the-start: after the shift, every start is below every target
; assumes: c > max b − min b′
; assumes: x is a start
; assumes: y is a target
; expected answer: unsat
(set-logic QF_LRA)
(declare-fun lowest () Real)
(declare-fun highest () Real)
(declare-fun c () Real)
(declare-fun x () Real)
(declare-fun y () Real)
(assert (> c (- highest lowest)))
(assert (<= x highest))
(assert (>= y lowest))
(assert (not (< x (+ y c))))
(check-sat)
