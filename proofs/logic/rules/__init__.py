"""The three rules that prove something of all runs of a process.

    Always   every reachable state has some invariants
    Ends     every run ends; it builds on an Always
    Finds    every run ends in a state with some properties; it builds on an Ends

A rule is a statement whose goal is given by the rule, not by its author. It is true if its `parts` are: the rules that
it builds on, and the lemmas that it derives. Since the rule derives them all, none can be left out.
"""

from proofs.logic.rules.always import EVERY, Always, Case
from proofs.logic.rules.ends import Ends
from proofs.logic.rules.finds import Finds
from proofs.logic.rules.rule import Hint, Rule

__all__ = ["EVERY", "RULES", "Always", "Case", "Ends", "Finds", "Hint", "Rule"]

RULES = (Always, Ends, Finds)  # the kernel accepts these classes, and no subclass
