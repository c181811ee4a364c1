; rounding-keeps-whole-gaps: boosts a whole number of units apart stay exactly that far apart
; assumes: x and y, in units, differ by an integer
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun units () Int)
(declare-fun y () Real)
(declare-fun x () Real)
(assert (= (- x y) (to_real units)))
(assert (let ((a!1 (- (+ 0 (to_int (+ (/ 1.0 2.0) x))) (+ 0 (to_int (+ (/ 1.0 2.0) y))))))
  (not (= (to_real a!1) (- x y)))))
(check-sat)
