; neighbour-swap: with w = S^−n, serving a before its neighbour b changes the cost by a product
; assumes: a_first = P*(S_a*S_b*w_b + S_a*w_a)
; assumes: b_first = P*(S_a*S_b*w_a + S_b*w_b)
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun w_b () Real)
(declare-fun S_b () Real)
(declare-fun S_a () Real)
(declare-fun w_a () Real)
(declare-fun P () Real)
(declare-fun a_first () Real)
(declare-fun b_first () Real)
(assert (= a_first (* P (+ (* S_a w_a) (* S_a S_b w_b)))))
(assert (= b_first (* P (+ (* S_b w_b) (* S_a S_b w_a)))))
(assert (let ((a!1 (* P
              (+ (* S_b w_b (+ (- 1.0) S_a))
                 (* (- 1.0) S_a w_a (+ (- 1.0) S_b))))))
  (not (= (+ a_first (* (- 1.0) b_first)) a!1))))
(check-sat)
