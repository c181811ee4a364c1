; some-q-fits: the rational q = 1/n meets both bounds, for any whole n above ε/room
; assumes: ε > 0
; assumes: there is room
; assumes: n > ε/room
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun part () Real)
(declare-fun epsilon () Real)
(declare-fun room () Real)
(declare-fun n () Real)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (> epsilon 0.0))
(assert (> room 0.0))
(assert (> (* n room) epsilon))
(assert (not (and (> n 0.0) (> (/ epsilon n) 0.0) (< (/ epsilon n) room))))
(check-sat)
