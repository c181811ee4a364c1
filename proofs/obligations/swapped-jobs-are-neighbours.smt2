; swapped-jobs-are-neighbours: no third job is served between the two that swap, so D_v,0 = D_v,k
; assumes: j went first
; assumes: now i goes first
; assumes: a third job keeps its order with i
; assumes: and with j
; expected answer: unsat
(set-logic QF_LRA)
(declare-fun i () Real)
(declare-fun j () Real)
(declare-fun new_j () Real)
(declare-fun new_i () Real)
(declare-fun new_other () Real)
(declare-fun other () Real)
(assert (< j i))
(assert (< new_i new_j))
(assert (= (< other i) (< new_other new_i)))
(assert (= (< other j) (< new_other new_j)))
(assert (not (= (< other i) (< other j))))
(check-sat)
