; crossing-makes-progress: a crossing brings its pair's floor one nearer to the floor of the targets
; assumes: I_c brings the gap to k
; assumes: I_c < I_a
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun part () Real)
(declare-fun k () Int)
(declare-fun fixed () Real)
(declare-fun whole () Int)
(declare-fun target () Real)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (let ((a!1 (to_real (+ (- whole) (to_int (* (- 1.0) part))))))
(let ((a!2 (- (- fixed (+ fixed (to_real whole) part)) a!1)))
(let ((a!3 (- (+ (+ fixed (to_real whole) part) a!2) fixed)))
  (= a!3 (to_real k))))))
(assert (let ((a!1 (to_real (+ (- whole) (to_int (* (- 1.0) part))))))
(let ((a!2 (- (- fixed (+ fixed (to_real whole) part)) a!1)))
  (< a!2 (- target (+ fixed (to_real whole) part))))))
(assert (let ((a!1 (+ 0 (to_int (+ target (* (- 1.0) fixed))))))
(let ((a!2 (ite (> (- (- k 1) a!1) 0) (- (- k 1) a!1) (- (- (- k 1) a!1)))))
(let ((a!3 (= (ite (> (- k a!1) 0) (- k a!1) (- (- k a!1))) (- a!2 1))))
  (not a!3)))))
(check-sat)
