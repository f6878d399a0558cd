"""From a claim to a verdict. All of it is trusted, and it rests only on proofs/logic and proofs/model/game.py.

    tasks            what has to be checked for a claim
    lowering         writing abbreviations and sums out, for the provers
    argument         the denial of a lemma, and the true formulas that a search may add to it
    smtlib           such formulas as a query
    answers          what the provers said to a query
    evaluation       the value of a formula in a concrete game
    counterexamples  accepting a game, or a run, that breaks a statement
    irrational       the one kind of model that is accepted on the provers' word
    verdicts         from all this evidence to "holds", "refuted" or "undecided"
    identity         whether two statements, or two runs, have the same formulas
    hypotheses       what a goal assumes inside itself
    scope            whether a conclusion covers games of every size

The search in verify/evidence only makes suggestions to this code. A fault there costs a verdict, and gives no wrong
one.
"""
