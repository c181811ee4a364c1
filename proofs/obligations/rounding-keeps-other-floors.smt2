; rounding-keeps-other-floors: any other gap keeps its floor
; assumes: x is rounded
; assumes: y is rounded
; assumes: the gap is not whole
; assumes: 10^−n < 1 − {x − y}
; assumes: 10^−n < 1 − {y − x}
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun part () Real)
(declare-fun unit () Real)
(declare-fun whole () Int)
(declare-fun y () Real)
(declare-fun error_x () Real)
(declare-fun error_y () Real)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (let ((a!1 (- (+ (+ y (to_real whole) part) error_x) (+ y (to_real whole) part))))
  (and (< (/ (- unit) 2.0) a!1) (<= a!1 (/ unit 2.0)))))
(assert (and (< (/ (- unit) 2.0) (- (+ y error_y) y))
     (<= (- (+ y error_y) y) (/ unit 2.0))))
(assert (let ((a!1 (- (- (+ y (to_real whole) part) y)
              (to_real (+ whole (to_int part))))))
  (distinct a!1 0.0)))
(assert (let ((a!1 (- (- (+ y (to_real whole) part) y)
              (to_real (+ whole (to_int part))))))
  (< unit (- 1.0 a!1))))
(assert (let ((a!1 (to_real (+ (- whole) (to_int (* (- 1.0) part))))))
(let ((a!2 (- (- y (+ y (to_real whole) part)) a!1)))
  (< unit (- 1.0 a!2)))))
(assert (let ((a!1 (+ whole (to_int (+ part error_x (* (- 1.0) error_y))))))
  (not (= a!1 (+ whole (to_int part))))))
(check-sat)
