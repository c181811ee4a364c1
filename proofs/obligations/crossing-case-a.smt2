; crossing-case-a: for k ≥ 1 the pass that is added has k ≤ N*, and the reverse N stays 0
; assumes: I_c brings the gap to k
; assumes: I_c < I_a
; assumes: k ≥ 1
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
(assert (>= k 1))
(assert (let ((a!1 (+ 0 (to_int (+ target (* (- 1.0) fixed)))))
      (a!2 (= (ite (> (- k) 0) (- k) 0) 0))
      (a!3 (ite (> (- (- k) 1) 0) (- (- k) 1) 0)))
(let ((a!4 (and (<= k (ite (> a!1 0) a!1 0)) a!2 (= a!3 0))))
  (not a!4))))
(check-sat)
