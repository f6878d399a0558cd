"""Terms as text for people: `Notation` writes a term on one line, or on several lines of a given width."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from proofs.logic.nodes import BINDERS, TABLES, Node, subterms

WIDTH = 104  # of a formula's lines, which leaves room for a label before them

# How tightly each kind of term binds. A term gets brackets where a tighter one is expected.
_LOOSE, _IMPLIES, _OR, _AND, _COMPARISON, _SUM, _PRODUCT, _ATOM = range(8)
_INFIX = {
    "=>": (" → ", _IMPLIES),
    "<=>": (" ↔ ", _IMPLIES),
    "or": (" ∨ ", _OR),
    "and": (" ∧ ", _AND),
    "=": (" = ", _COMPARISON),
    "≠": (" ≠ ", _COMPARISON),
    "<": (" < ", _COMPARISON),
    "<=": (" ≤ ", _COMPARISON),
    "+": (" + ", _SUM),
    "-": (" − ", _SUM),
    "*": ("·", _PRODUCT),
    "/": ("/", _PRODUCT),
}
_BINDER_SIGNS = {"forall": "∀", "every": "∀", "sum": "Σ", "max": "max", "table": "table"}
RESERVED = ("m", "K", "B", "a", "α", "ε")
_RANGES = {
    "Bool": "true or false",
    "Int": "an integer",
    "Real": "a real number",
    "Loads": "a profile",
    "Table": "a table",
}
_SETS = {"Int": " ∈ ℤ", "Real": " ∈ ℝ", "Bool": " ∈ {true, false}"}
_LONGEST_HANGING = 12  # after a longer opening, the rest starts on a line of its own


def range_of(variable: Node) -> str:
    return "a resource" if variable.data.kind == "resource" else _RANGES[variable.sort]


class _Phrase:
    """Text that can be broken into lines before each of its parts. A part is an opening and a smaller phrase."""

    def __init__(self, strength: int, parts: Sequence[tuple[str, _Phrase]] = (), closing: str = "") -> None:
        self.strength, self.parts, self.closing = strength, parts, closing
        self.text: str = "".join(opening + phrase.text for opening, phrase in parts) + closing

    def within(self, strength: int) -> _Phrase:
        return self if self.strength >= strength else _Phrase(_ATOM, [("(", self)], ")")

    def lines(self, width: int, *, broken: bool = False) -> list[str]:
        if not self.parts or (len(self.text) <= width and not broken):
            return [self.text]
        lines: list[str] = []
        for opening, phrase in self.parts:
            opening = opening.lstrip() or "  "
            if len(opening) > _LONGEST_HANGING and len(opening) + len(phrase.text) > width:
                lines += [opening.rstrip(), *("  " + line for line in phrase.lines(width - 2))]
            else:
                first, *rest = phrase.lines(width - len(opening) - len(self.closing))
                lines += [opening + first, *(" " * len(opening) + line for line in rest)]
        lines[-1] += self.closing
        return lines


def _word(text: str, strength: int = _ATOM) -> _Phrase:
    return _Phrase(strength, closing=text)


def _constant(value: bool | int | Fraction) -> _Phrase:
    text = str(value).lower().replace("-", "−")
    if value < 0:
        return _word(text, _SUM)
    return _word(text, _PRODUCT if value.denominator > 1 else _ATOM)


def _infix(op: str, operands: Sequence[_Phrase]) -> _Phrase:
    sign, strength = _INFIX[op]
    first = operands[0].within(strength + 1 if strength == _IMPLIES else strength)
    if op in ("*", "/") and "/" in first.text:  # so that nobody has to wonder how a/b·c is read
        first = first.within(_ATOM)
    rest = [(sign, operand.within(strength + 1)) for operand in operands[1:]]
    if first.strength == strength and first.parts:  # a + b + c is one list of parts
        return _Phrase(strength, [*first.parts, *rest])
    return _Phrase(strength, [("", first), *rest])


def _multiple(factor: int | Fraction, phrase: _Phrase) -> _Phrase:
    if factor == 1:
        return phrase
    if factor.numerator == 1:
        return _infix("/", [phrase, _constant(factor.denominator)])
    return _infix("*", [_constant(factor), phrase])


def _labels(variables: Sequence[Node]) -> list[str]:
    """Their names, with primes on each later namesake, as the listing of a process has them."""
    labels: list[str] = []
    for variable in variables:
        label = variable.data.name
        while label in labels:
            label += "′"
        labels.append(label)
    return labels


class Notation:
    """Writes terms that are read together. Different symbols get different names, by primes if need be."""

    def __init__(self, terms: Iterable[Node]) -> None:
        self.names: dict[Any, str] = {}
        symbols = [term.data for term in subterms(terms) if term.op == "apply"]
        for symbol in sorted(symbols, key=lambda each: each.kind != "constant"):  # a definition keeps its name
            if not symbol.level and not symbol.sign:
                self.name(symbol)

    def __call__(self, term: Node) -> str:
        """On one line."""
        return self._phrase(term).text

    def lines(self, term: Node, width: int = WIDTH) -> str:
        """With a line for each conjunct, and further lines where one would be too long."""
        phrase = self._phrase(term)
        return "\n".join(phrase.lines(width, broken=phrase.strength == _AND))

    def name(self, symbol: Any) -> str:
        if symbol not in self.names:
            name = symbol.name
            is_of_the_game = symbol.kind in ("constant", "parameter") and symbol.body is None
            while name in self.names.values() or (name in RESERVED and not is_of_the_game):
                name += "′"
            self.names[symbol] = name
        return self.names[symbol]

    def _phrase(self, term: Node) -> _Phrase:
        if term.op == "const":
            return _constant(term.data)
        if term.op == "apply":
            return self._application(term.data, term.args)
        if term.op == "not":
            return self._negation(term.args[0])
        if term.op in BINDERS:
            return self._binder(term)
        if term.op in ("+", "-", "*"):
            return self._arithmetic(term.op, *term.args)
        if term.op == "and":
            return self._conjunction(term.args)
        operands = [self._phrase(arg) for arg in term.args]
        if term.op == "at":
            opening = ".load(" if term.args[0].sort == "Loads" else "("
            return _member(operands[0], opening, operands[1:], ")")
        if term.op == "ite":
            test, then, otherwise = operands
            parts = [("if ", test.within(_IMPLIES)), (" then ", then.within(_IMPLIES)), (" else ", otherwise)]
            return _Phrase(_LOOSE, parts)
        return _infix(term.op, operands)

    def _conjunction(self, parts: Sequence[Node]) -> _Phrase:
        """An implication and its converse are written as one equivalence."""
        phrases, pending = [], list(parts)
        while pending:
            part = pending.pop(0)
            if pending and _is_converse(part, pending[0]):
                pending.pop(0)
                phrases.append(_infix("<=>", [self._phrase(side) for side in part.args]))
            else:
                phrases.append(self._phrase(part))
        return _infix("and", phrases) if len(phrases) > 1 else phrases[0]

    def _arithmetic(self, op: str, left: Node, right: Node) -> _Phrase:
        if op == "+" and right.op == "const" and right.data < 0:
            return _infix("-", [self._phrase(left), _constant(-right.data)])
        if op == "+" and right.op == "*" and right.args[0].op == "const" and right.args[0].data < 0:
            return _infix("-", [self._phrase(left), _multiple(-right.args[0].data, self._phrase(right.args[1]))])
        if op == "-" and left.op == "const" and left.data == 0:
            return _Phrase(_SUM, [("−", self._phrase(right).within(_PRODUCT))])
        if op == "*" and left.op == "const":
            return _multiple(left.data, self._phrase(right))
        return _infix(op, [self._phrase(left), self._phrase(right)])

    def _negation(self, formula: Node) -> _Phrase:
        if formula.op == "not":
            return self._phrase(formula.args[0])
        if formula.op in BINDERS:
            return self._binder(formula, negated=True)
        if formula.op == "=":
            return _infix("≠", [self._phrase(arg) for arg in formula.args])
        return _Phrase(_ATOM, [("¬", self._phrase(formula).within(_ATOM))])

    def _application(self, symbol: Any, args: Sequence[Node]) -> _Phrase:
        """An implicit argument is shown only if it has not the usual name, as in x.equilibrium[α := 2]."""
        count = len(symbol.parameters)
        written = [self._phrase(arg) for arg in args[:count]]
        if symbol.sign:
            return _infix(symbol.sign, written)
        pairs = zip(_labels(symbol.implicit), args[count:], strict=True)
        changes = [f"{usual} := {self(arg)}" for usual, arg in pairs if self(arg) != usual]
        closing = f"[{', '.join(changes)}]" if changes else ""
        owner, name = _word(""), self.name(symbol)
        if count and symbol.parameters[0].sort == "Loads" and symbol.body is not None:
            owner, name, written = written[0], f".{name}", written[1:]
        if not written:
            return _Phrase(_ATOM, owner.within(_ATOM).parts, owner.within(_ATOM).closing + name + closing)
        return _member(owner, f"{name}(", written, f"){closing}")

    def _binder(self, term: Node, *, negated: bool = False) -> _Phrase:
        """The denial of "for all, P implies Q" is written "there is, with P and not Q"."""
        outer_names, scope = dict(self.names), term.args[-1]
        limit = ""
        if len(term.args) == 2 and not _is_m(term.args[0]):
            limit = f" ∈ 1…{self._phrase(term.args[0]).within(_ATOM).text}"
        variables = ", ".join(self._declared(variable, with_set=term.op == "every") for variable in term.data)
        if not negated:
            body = self._phrase(scope)
        elif scope.op == "=>":
            denial = self._negation(scope.args[1])
            body = _infix("and", [self._phrase(scope.args[0]), *_conjuncts(denial)])
        else:
            body = self._negation(scope)
        self.names = outer_names
        sign = "∃" if negated else _BINDER_SIGNS[term.op]
        phrase = _Phrase(_LOOSE, [(f"{sign} {variables}{limit}: ", body)])
        return _Phrase(_ATOM, [("max(0, ", phrase)], ")") if term.op == "max" else phrase

    def _declared(self, variable: Node, *, with_set: bool) -> str:
        name = self.name(variable.data)
        if variable.sort in TABLES:
            return f"{'profile' if variable.sort == 'Loads' else 'table'} {name}"
        return name + _SETS[variable.sort] if with_set else name


def _is_converse(one: Node, other: Node) -> bool:
    return one.op == other.op == "=>" and one.args[0] is other.args[1] and one.args[1] is other.args[0]


def _is_m(term: Node) -> bool:
    return term.op == "apply" and term.data.kind == "parameter" and term.data.name == "m"


def _conjuncts(phrase: _Phrase) -> list[_Phrase]:
    return [part for _, part in phrase.parts] if phrase.strength == _AND else [phrase]


def _member(owner: _Phrase, opening: str, arguments: Sequence[_Phrase], closing: str) -> _Phrase:
    """Such as x.cost(r), whose owner is x."""
    listed = arguments[0]
    if len(arguments) > 1:
        listed = _Phrase(_LOOSE, [("", listed), *((", ", argument) for argument in arguments[1:])])
    owner = owner.within(_ATOM)
    if len(owner.text) > WIDTH // 2:
        return _Phrase(_ATOM, [("", owner), (opening, listed)], closing)
    return _Phrase(_ATOM, [(owner.text + opening, listed)], closing)
