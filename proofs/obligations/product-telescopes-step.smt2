; product-telescopes-step: and passes from n to n + 1
; assumes: sum = A*L_n - B
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun L_n () Real)
(declare-fun A () Real)
(declare-fun B () Real)
(declare-fun sum () Real)
(declare-fun w () Real)
(declare-fun L_next () Real)
(assert (= sum (+ (* (- 1.0) B) (* A L_n))))
(assert (let ((a!1 (+ sum (* A (+ L_next (* (- 1.0) L_n))))))
(let ((a!2 (= a!1 (+ (* (- 1.0) B) (* L_next (+ A w)) (* (- 1.0) L_next w)))))
  (not a!2))))
(check-sat)
