; q-stops-short-of-targets: within the second bound on q, every rising boost stays below its target
; assumes: qε < min (b* − b), after I_c
; assumes: this context is in that minimum
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun part () Real)
(declare-fun room () Real)
(declare-fun q_epsilon () Real)
(declare-fun I_c () Real)
(declare-fun whole () Int)
(declare-fun fixed () Real)
(declare-fun target () Real)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (< q_epsilon room))
(assert (<= room (- target (+ fixed (to_real whole) part I_c))))
(assert (not (< (+ fixed (to_real whole) part I_c q_epsilon) target)))
(check-sat)
