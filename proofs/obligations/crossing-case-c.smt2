; crossing-case-c: for k = 0 neither N changes
; assumes: k = 0
; expected answer: unsat
(set-logic QF_LIRA)
(declare-fun part () Real)
(declare-fun k () Int)
(assert (>= part 0.0))
(assert (< part 1.0))
(assert (= k 0))
(assert (let ((a!1 (= (ite (> (- k 1) 0) (- k 1) 0) (ite (> k 0) k 0)))
      (a!2 (ite (> (- (- k) 1) 0) (- (- k) 1) 0)))
(let ((a!3 (= (ite (> (- k) 0) (- k) 0) a!2)))
  (not (and a!1 a!3)))))
(check-sat)
