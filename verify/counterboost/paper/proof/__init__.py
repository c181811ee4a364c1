"""The paper's proof, and nothing that checks it. In the paper's order:

single_swap   Theorem 3: when one more pass lowers the prefactor
instance      what the proof starts from
rationalise   Lemma 3: make the boosts rational
perturb       Lemma 4: make them independent, with square roots of primes
basis         the vectors over 1, ε, the start boosts b₀(s) and the targets b*(s)
prepare       both lemmas, applied to a policy and to γ-CounterBoost
account       what a step did to N and to c, as the checks found it
state         W⁺ and W⁰, D_a and D_c, and a step between two states
lookahead     I_a, I_c and the bounds on q
raising       Theorem 4: the procedure
parts         the proof with one thing altered

`paper.audit` checks a run of the procedure, and has `replay`.
"""
