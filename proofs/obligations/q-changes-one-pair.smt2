; q-changes-one-pair: the crossing pair's floors go from k − 1 to k, and from −k to −k − 1
; assumes: I_c brings the gap to k
; assumes: the gap is not whole, by (i4)
; assumes: qε > 0
; assumes: qε < 1
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun part () Real)
(declare-fun k () Int)
(declare-fun fixed () Real)
(declare-fun whole () Int)
(declare-fun q_epsilon () Real)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (let ((a!1 (to_real (+ (- whole) (to_int (* (- 1.0) part))))))
(let ((a!2 (- (- fixed (+ fixed (to_real whole) part)) a!1)))
(let ((a!3 (- (+ (+ fixed (to_real whole) part) a!2) fixed)))
  (= a!3 (to_real k))))))
(assert (let ((a!1 (to_real (+ (- whole) (to_int (* (- 1.0) part))))))
(let ((a!2 (- (- fixed (+ fixed (to_real whole) part)) a!1)))
  (distinct a!2 0.0))))
(assert (> q_epsilon 0.0))
(assert (< q_epsilon 1.0))
(assert (let ((a!1 (= (+ (- whole) (to_int (* (- 1.0) part))) (- k)))
      (a!2 (* (- 1.0) (to_real (to_int (* (- 1.0) part)))))
      (a!4 (+ (to_real (to_int (* (- 1.0) part))) (* (- 1.0) q_epsilon))))
(let ((a!3 (= (+ whole (to_int (+ a!2 q_epsilon))) k)))
(let ((a!5 (and (= (+ whole (to_int part)) (- k 1))
                a!1
                a!3
                (= (+ (- whole) (to_int a!4)) (- (- k) 1)))))
  (not a!5)))))
(check-sat)
