; q-has-room: after I_c, each term of both bounds on q is positive, so their least is too
; assumes: I_c < I_a
; assumes: I_a is the least of D_a
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun part () Real)
(declare-fun I_a () Real)
(declare-fun I_c () Real)
(declare-fun whole () Int)
(declare-fun fixed () Real)
(declare-fun target () Real)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (< I_c I_a))
(assert (<= I_a (- target (+ fixed (to_real whole) part))))
(assert (let ((a!1 (- (- (+ fixed (to_real whole) part) fixed)
              (to_real (+ whole (to_int part)))))
      (a!2 (- target (+ (+ fixed (to_real whole) part) I_c))))
  (not (and (> (- 1.0 a!1) 0.0) (> a!2 0.0)))))
(check-sat)
