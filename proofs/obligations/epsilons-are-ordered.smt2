; epsilons-are-ordered: ε_max·√q/⌈√q_2D⌉ lies between 0 and ε_max, and grows with the prime q
; assumes: ε_max is positive
; assumes: roots are positive
; assumes: one prime is larger
; assumes: the ceiling exceeds every root, for no prime is a square
; assumes: the definition of ε
; expected answer: unsat
(set-logic QF_NRA)
(declare-fun eps_max () Real)
(declare-fun root () Real)
(declare-fun larger_root () Real)
(declare-fun ceiling () Real)
(declare-fun eps_x () Real)
(declare-fun eps_y () Real)
(assert (> eps_max 0.0))
(assert (> root 0.0))
(assert (< root larger_root))
(assert (< larger_root ceiling))
(assert (and (= (* eps_y ceiling) (* eps_max root))
     (= (* eps_x ceiling) (* eps_max larger_root))))
(assert (not (and (> eps_y 0.0) (< eps_y eps_x) (< eps_x eps_max))))
(check-sat)
