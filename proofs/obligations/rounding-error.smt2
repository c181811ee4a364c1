; rounding-error: rounding half up to a unit of 10^−n moves a boost by more than −unit/2, at most unit/2
; assumes: the unit is positive
; assumes: x is y units
; assumes: m ≤ y + 1/2 < m + 1, as for m = ⌊y + 1/2⌋
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun unit () Real)
(declare-fun y () Real)
(declare-fun x () Real)
(declare-fun m () Real)
(assert (> unit 0.0))
(assert (= x (* y unit)))
(assert (and (<= m (+ y (/ 1.0 2.0))) (< (+ y (/ 1.0 2.0)) (+ m 1.0))))
(assert (let ((a!1 (and (< (/ (- unit) 2.0) (- (* m unit) x))
                (<= (- (* m unit) x) (/ unit 2.0)))))
  (not a!1)))
(check-sat)
