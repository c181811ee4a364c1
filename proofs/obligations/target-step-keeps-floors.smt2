; target-step-keeps-floors: a step shorter than every element of D_c changes no floor
; assumes: the step is forward
; assumes: it is short of this pair
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun part () Real)
(declare-fun step () Real)
(declare-fun whole () Int)
(declare-fun fixed () Real)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (>= step 0.0))
(assert (let ((a!1 (to_real (+ (- whole) (to_int (* (- 1.0) part))))))
(let ((a!2 (- (- fixed (+ fixed (to_real whole) part)) a!1)))
  (< step a!2))))
(assert (let ((a!1 (= (+ whole (to_int (+ part step))) (+ whole (to_int part))))
      (a!2 (+ (- whole) (to_int (+ (* (- 1.0) part) (* (- 1.0) step))))))
(let ((a!3 (= a!2 (+ (- whole) (to_int (* (- 1.0) part))))))
  (not (and a!1 a!3)))))
(check-sat)
