; i4-no-duplicates: nor do two differences of boosts, so D_c has no duplicates
; assumes: the last q is positive
; assumes: a ≠ b
; assumes: the pairs differ
; expected answer: unsat
(set-logic QF_UFLIRA)
(declare-fun last_q () Real)
(declare-fun crossed () Bool)
(declare-fun b () Int)
(declare-fun a () Int)
(declare-fun d () Int)
(declare-fun c () Int)
(declare-fun anchor () Int)
(declare-fun mover () Int)
(declare-fun initial () Bool)
(declare-fun arrived (Int) Bool)
(assert (=> crossed (> last_q 0.0)))
(assert (distinct a b))
(assert (or (distinct a c) (distinct b d)))
(assert (let ((a!1 (ite initial 0.0 (+ 0.0 (ite crossed (- last_q 0.0) (- 0.0 0.0)))))
      (a!5 (ite crossed
                (- 0.0 (ite (= a mover) 1.0 0.0))
                (- 0.0 (ite (= a anchor) 1.0 0.0))))
      (a!11 (ite initial
                 0.0
                 (+ (ite (= a anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!15 (ite crossed
                 (- 0.0 (ite (= b mover) 1.0 0.0))
                 (- 0.0 (ite (= b anchor) 1.0 0.0))))
      (a!21 (ite initial
                 0.0
                 (+ (ite (= b anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!25 (ite crossed
                 (- 0.0 (ite (= c mover) 1.0 0.0))
                 (- 0.0 (ite (= c anchor) 1.0 0.0))))
      (a!31 (ite initial
                 0.0
                 (+ (ite (= c anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!35 (ite crossed
                 (- 0.0 (ite (= d mover) 1.0 0.0))
                 (- 0.0 (ite (= d anchor) 1.0 0.0))))
      (a!41 (ite initial
                 0.0
                 (+ (ite (= d anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!45 (ite crossed
                 (- 0.0 (ite (= anchor mover) 1.0 0.0))
                 (- 0.0 (ite (= anchor anchor) 1.0 0.0))))
      (a!51 (ite initial
                 0.0
                 (+ (ite (= anchor anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0)))))
      (a!55 (ite crossed
                 (- 0.0 (ite (= mover mover) 1.0 0.0))
                 (- 0.0 (ite (= mover anchor) 1.0 0.0))))
      (a!61 (ite initial
                 0.0
                 (+ (ite (= mover anchor) 1.0 0.0)
                    (ite crossed (- 0.0 0.0) (- 0.0 0.0))))))
(let ((a!2 (- (ite (and (not initial) (arrived a)) 0.0 (+ 0.0 a!1))
              (ite (and (not initial) (arrived b)) 0.0 (+ 0.0 a!1))))
      (a!6 (ite (and (not initial) (arrived a))
                0.0
                (+ (ite (= a a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!5)))))
      (a!7 (ite (and (not initial) (arrived b))
                0.0
                (+ (ite (= a b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!5)))))
      (a!8 (ite (and (not initial) (arrived c))
                0.0
                (+ (ite (= a c) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!5)))))
      (a!9 (ite (and (not initial) (arrived d))
                0.0
                (+ (ite (= a d) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!5)))))
      (a!12 (- (ite (and (not initial) (arrived a))
                    (ite (= a a) 1.0 0.0)
                    (+ 0.0 a!11))
               (ite (and (not initial) (arrived b))
                    (ite (= a b) 1.0 0.0)
                    (+ 0.0 a!11))))
      (a!16 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= b a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!15)))))
      (a!17 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= b b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!15)))))
      (a!18 (ite (and (not initial) (arrived c))
                 0.0
                 (+ (ite (= b c) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!15)))))
      (a!19 (ite (and (not initial) (arrived d))
                 0.0
                 (+ (ite (= b d) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!15)))))
      (a!22 (- (ite (and (not initial) (arrived a))
                    (ite (= b a) 1.0 0.0)
                    (+ 0.0 a!21))
               (ite (and (not initial) (arrived b))
                    (ite (= b b) 1.0 0.0)
                    (+ 0.0 a!21))))
      (a!26 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= c a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!25)))))
      (a!27 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= c b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!25)))))
      (a!28 (ite (and (not initial) (arrived c))
                 0.0
                 (+ (ite (= c c) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!25)))))
      (a!29 (ite (and (not initial) (arrived d))
                 0.0
                 (+ (ite (= c d) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!25)))))
      (a!32 (- (ite (and (not initial) (arrived a))
                    (ite (= c a) 1.0 0.0)
                    (+ 0.0 a!31))
               (ite (and (not initial) (arrived b))
                    (ite (= c b) 1.0 0.0)
                    (+ 0.0 a!31))))
      (a!36 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= d a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!35)))))
      (a!37 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= d b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!35)))))
      (a!38 (ite (and (not initial) (arrived c))
                 0.0
                 (+ (ite (= d c) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!35)))))
      (a!39 (ite (and (not initial) (arrived d))
                 0.0
                 (+ (ite (= d d) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!35)))))
      (a!42 (- (ite (and (not initial) (arrived a))
                    (ite (= d a) 1.0 0.0)
                    (+ 0.0 a!41))
               (ite (and (not initial) (arrived b))
                    (ite (= d b) 1.0 0.0)
                    (+ 0.0 a!41))))
      (a!46 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= anchor a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!45)))))
      (a!47 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= anchor b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!45)))))
      (a!48 (ite (and (not initial) (arrived c))
                 0.0
                 (+ (ite (= anchor c) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!45)))))
      (a!49 (ite (and (not initial) (arrived d))
                 0.0
                 (+ (ite (= anchor d) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!45)))))
      (a!52 (- (ite (and (not initial) (arrived a))
                    (ite (= anchor a) 1.0 0.0)
                    (+ 0.0 a!51))
               (ite (and (not initial) (arrived b))
                    (ite (= anchor b) 1.0 0.0)
                    (+ 0.0 a!51))))
      (a!56 (ite (and (not initial) (arrived a))
                 0.0
                 (+ (ite (= mover a) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!55)))))
      (a!57 (ite (and (not initial) (arrived b))
                 0.0
                 (+ (ite (= mover b) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!55)))))
      (a!58 (ite (and (not initial) (arrived c))
                 0.0
                 (+ (ite (= mover c) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!55)))))
      (a!59 (ite (and (not initial) (arrived d))
                 0.0
                 (+ (ite (= mover d) 1.0 0.0) (ite initial 0.0 (+ 0.0 a!55)))))
      (a!62 (- (ite (and (not initial) (arrived a))
                    (ite (= mover a) 1.0 0.0)
                    (+ 0.0 a!61))
               (ite (and (not initial) (arrived b))
                    (ite (= mover b) 1.0 0.0)
                    (+ 0.0 a!61)))))
(let ((a!3 (- a!2 (ite (and (not initial) (arrived c)) 0.0 (+ 0.0 a!1))))
      (a!10 (distinct (+ (- (- a!6 a!7) a!8) a!9) 0.0))
      (a!13 (- a!12
               (ite (and (not initial) (arrived c))
                    (ite (= a c) 1.0 0.0)
                    (+ 0.0 a!11))))
      (a!20 (distinct (+ (- (- a!16 a!17) a!18) a!19) 0.0))
      (a!23 (- a!22
               (ite (and (not initial) (arrived c))
                    (ite (= b c) 1.0 0.0)
                    (+ 0.0 a!21))))
      (a!30 (distinct (+ (- (- a!26 a!27) a!28) a!29) 0.0))
      (a!33 (- a!32
               (ite (and (not initial) (arrived c))
                    (ite (= c c) 1.0 0.0)
                    (+ 0.0 a!31))))
      (a!40 (distinct (+ (- (- a!36 a!37) a!38) a!39) 0.0))
      (a!43 (- a!42
               (ite (and (not initial) (arrived c))
                    (ite (= d c) 1.0 0.0)
                    (+ 0.0 a!41))))
      (a!50 (distinct (+ (- (- a!46 a!47) a!48) a!49) 0.0))
      (a!53 (- a!52
               (ite (and (not initial) (arrived c))
                    (ite (= anchor c) 1.0 0.0)
                    (+ 0.0 a!51))))
      (a!60 (distinct (+ (- (- a!56 a!57) a!58) a!59) 0.0))
      (a!63 (- a!62
               (ite (and (not initial) (arrived c))
                    (ite (= mover c) 1.0 0.0)
                    (+ 0.0 a!61)))))
(let ((a!4 (+ a!3 (ite (and (not initial) (arrived d)) 0.0 (+ 0.0 a!1))))
      (a!14 (+ a!13
               (ite (and (not initial) (arrived d))
                    (ite (= a d) 1.0 0.0)
                    (+ 0.0 a!11))))
      (a!24 (+ a!23
               (ite (and (not initial) (arrived d))
                    (ite (= b d) 1.0 0.0)
                    (+ 0.0 a!21))))
      (a!34 (+ a!33
               (ite (and (not initial) (arrived d))
                    (ite (= c d) 1.0 0.0)
                    (+ 0.0 a!31))))
      (a!44 (+ a!43
               (ite (and (not initial) (arrived d))
                    (ite (= d d) 1.0 0.0)
                    (+ 0.0 a!41))))
      (a!54 (+ a!53
               (ite (and (not initial) (arrived d))
                    (ite (= anchor d) 1.0 0.0)
                    (+ 0.0 a!51))))
      (a!64 (+ a!63
               (ite (and (not initial) (arrived d))
                    (ite (= mover d) 1.0 0.0)
                    (+ 0.0 a!61)))))
  (not (or (distinct a!4 0.0)
           a!10
           (distinct a!14 0.0)
           a!20
           (distinct a!24 0.0)
           a!30
           (distinct a!34 0.0)
           a!40
           (distinct a!44 0.0)
           a!50
           (distinct a!54 0.0)
           a!60
           (distinct a!64 0.0))))))))
(check-sat)
