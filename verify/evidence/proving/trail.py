"""Short, stable names for the guesses in an argument, so that a later run can make only those that a proof needed."""

import base64
import zlib
from collections.abc import Callable, Collection
from functools import cache
from itertools import islice

from proofs.logic.nodes import BINDERS, subterms
from proofs.logic.terms import Term
from verify.kernel.argument import Argument
from verify.kernel.smtlib import UNKNOWNS, operands

KEY_LENGTH = 3


@cache
def fingerprint(term: Term) -> int:
    """The same in every run. Different terms may share one."""
    label = term.data
    if term.op == "apply":
        label = term.data.name
    elif term.op in BINDERS:
        label = len(term.data)
    return zlib.crc32(f"{term.op} {label} {[*map(fingerprint, term.args)]}".encode(errors="replace"))


def _key(label: str, terms: Collection[Term]) -> str:
    number = zlib.crc32(f"{label} {[*map(fingerprint, terms)]}".encode(errors="replace"))
    return base64.urlsafe_b64encode(number.to_bytes(4))[:KEY_LENGTH].decode()


class Trail:
    """With `wanted`, any other guess is skipped."""

    def __init__(self, argument: Argument, wanted: Collection[str] | None = None) -> None:
        self.argument, self.wanted = argument, wanted
        self._keys: dict[Term, str] = {}

    def guess(self, label: str, terms: Collection[Term], add: Callable[[], Term]) -> Term | None:
        key, formulas = _key(label, terms), self.argument.formulas
        if self.wanted is not None and key not in self.wanted:
            return None
        count, result = len(formulas), add()
        self._keys.update((formula, key) for formula in islice(reversed(formulas), len(formulas) - count))
        return result

    def key(self, formula: Term) -> str:
        return self._keys.get(formula) or _key("", [formula])

    def leading_to(self, formulas: Collection[Term]) -> set[str]:
        """The guesses that first mentioned what these formulas speak of, and so on backward."""
        first: dict[Term, Term] = {}
        for formula in self.argument.formulas:
            for term in list(subterms([formula], lambda each: () if each in first else operands(each))):
                first.setdefault(term, formula)
        needed, pending = set(formulas), list(formulas)
        while pending:
            unknowns = (term for term in subterms([pending.pop()], operands) if term.op in UNKNOWNS)
            new = {first[term] for term in unknowns} - needed
            pending += new
            needed |= new
        return {self._keys[formula] for formula in needed if formula in self._keys}
