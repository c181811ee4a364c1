; q-spares-other-pairs: within the bounds on q, a crossing changes no floor of any other pair
; assumes: the step is forward
; assumes: it is short of this pair
; assumes: qε > 0
; assumes: qε < 1 − max {b − b′}, after I_c
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun part () Real)
(declare-fun step () Real)
(declare-fun whole () Int)
(declare-fun fixed () Real)
(declare-fun q_epsilon () Real)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (>= step 0.0))
(assert (let ((a!1 (to_real (+ (- whole) (to_int (* (- 1.0) part))))))
(let ((a!2 (- (- fixed (+ fixed (to_real whole) part)) a!1)))
  (< step a!2))))
(assert (> q_epsilon 0.0))
(assert (let ((a!1 (to_real (+ whole (to_int (+ part step))))))
(let ((a!2 (- (- (+ fixed (to_real whole) part step) fixed) a!1)))
  (< q_epsilon (- 1.0 a!2)))))
(assert (let ((a!1 (= (+ whole (to_int (+ part step q_epsilon)))
              (+ whole (to_int part))))
      (a!2 (+ (- whole)
              (to_int (+ (* (- 1.0) part)
                         (* (- 1.0) step)
                         (* (- 1.0) q_epsilon))))))
(let ((a!3 (= a!2 (+ (- whole) (to_int (* (- 1.0) part))))))
  (not (and a!1 a!3)))))
(check-sat)
