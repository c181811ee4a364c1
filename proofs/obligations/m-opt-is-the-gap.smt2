; m-opt-is-the-gap: M_opt is the floor of log(r_1/r_2)/log S, which is b*_1 − b*_2
; assumes: r_1 = S_1/(S_1 - 1)
; assumes: r_2 = S_2/(S_2 - 1)
; assumes: S_2 - 1 ≠ 0
; assumes: S_2 ≠ 0
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun S_1 () Real)
(declare-fun r_1 () Real)
(declare-fun S_2 () Real)
(declare-fun r_2 () Real)
(assert (= r_1 (* S_1 (/ 1.0 (+ (- 1.0) S_1)))))
(assert (= r_2 (* S_2 (/ 1.0 (+ (- 1.0) S_2)))))
(assert (distinct (+ (- 1.0) S_2) 0.0))
(assert (distinct S_2 0.0))
(assert (let ((a!1 (= (* S_1 (/ 1.0 S_2) (/ 1.0 (+ (- 1.0) S_1)) (+ (- 1.0) S_2))
              (* r_1 (/ 1.0 r_2)))))
  (not a!1)))
(check-sat)
