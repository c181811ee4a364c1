; product-telescopes-base: Σ_(j=2..n) A_j (L_j − L_(j−1)) = A_(n+1) L_n − B_n holds for n = 1
; assumes: A = w
; assumes: B = L_n*w
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun w () Real)
(declare-fun A () Real)
(declare-fun L_n () Real)
(declare-fun B () Real)
(assert (= A w))
(assert (= B (* L_n w)))
(assert (not (= 0.0 (+ (* (- 1.0) B) (* A L_n)))))
(check-sat)
