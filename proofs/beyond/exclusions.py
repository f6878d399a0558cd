"""Why the entries of a certificate rule out every better profile."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from proofs.beyond.families import HAS_A_SHAPE
from proofs.beyond.family_model import KINDS, TIED, Kind, M, q, y, z
from proofs.logic.claims import Claim
from proofs.logic.statements import Algebra, Induction, Lemma
from proofs.logic.terms import RESOURCES, Term, if_else, implies
from proofs.logic.vocabulary import define, forall, integer, one_if, real, resource, table, total
from proofs.model.facts import COUNT_UP_TO, EXCHANGE
from proofs.model.game import ALPHA, EPSILON, Profile, congestion, improves, times

r = resource("r")


def _taking(
    kind: Kind, word: str, qualifies: Callable[[Term], Term], holds: Callable[[Profile, Term], Term]
) -> tuple[Profile, Lemma]:
    """The pinned players, and one on every place whose cost qualifies. A lemma says what `holds` of the others."""

    def place(r: Term) -> Callable[[Term], Term]:
        return lambda load: one_if(qualifies(congestion(r, load)))

    def count(r: Term) -> Term:
        return total(place(r), up_to=kind.cap(M))

    taken = Profile(define(f"{word}_{kind.name.split()[0]}", [], kind.seated(count))())
    each = Lemma(
        name=f"{kind.name}: the {word} places of a resource are its first ones",
        given=[M >= 1, r > q],
        goal=holds(taken, r),
        using=[COUNT_UP_TO(f=table(place(r)), last=kind.cap(M), v=count(r) + more) for more in (-1, 1)],
    )
    return taken, Lemma(
        name=f"{kind.name}: so it is with every free resource, for {word} places",
        given=[M >= 1],
        goal=kind.pinned(taken, M) & _on_free(holds, taken),
        using=[each().for_every(r)],
    )


def _on_free(holds: Callable[[Profile, Term], Term], x: Profile) -> Term:
    return forall(lambda r: implies(r > q, holds(x, r)))


def _crowded(kind: Kind) -> tuple[Lemma, Lemma]:
    """y is any profile of the family."""

    def has_no_more(x: Profile, r: Term) -> Term:
        return (x.load(r) >= kind.cap(M)) | kind.too_dear(congestion(r, x.load(r) + 1), M)

    below = [*kind.shape(y), y.top <= M]
    tolerable, counted = _taking(kind, "tolerable", lambda cost: ~kind.too_dear(cost, M), has_no_more)
    too_few = Lemma(
        name=f"{kind.name}: a profile that takes all tolerable places and has fewer players rules out a lower top",
        given=[*below, kind.pinned(z, M), _on_free(has_no_more, z), z.players < y.players],
        goal=~y.equilibrium,
        using=[EXCHANGE(x=y, y=z, r=0)],
        at=[2, q + 1] if kind.sole else [q + 1],
    )
    return too_few, Lemma(
        name=f"{kind.name}: too few tolerable places at M rule out every lower top",
        given=[*below, tolerable.players < y.players],
        goal=~y.equilibrium,
        using=[counted, too_few(z=tolerable)],
    )


def _vacancy(kind: Kind) -> Lemma:
    def has_only_those(x: Profile, r: Term) -> Term:
        return implies(x.load(r) >= 1, (x.load(r) <= kind.cap(M)) & kind.too_cheap(congestion(r, x.load(r)), M))

    above = [*kind.shape(y), y.top >= M, M >= 1]
    tempting, counted = _taking(kind, "tempting", lambda price: kind.too_cheap(price, M), has_only_those)
    too_many = Lemma(
        name=f"{kind.name}: a profile that takes only tempting places and has more players rules out a higher top",
        given=[*above, kind.pinned(z, M), _on_free(has_only_those, z), z.players > y.players],
        goal=~y.equilibrium,
        using=[EXCHANGE(x=z, y=y, r=0)],
    )
    return Lemma(
        name=f"{kind.name}: too many tempting places at M rule out every higher top",
        given=[*above, tempting.players > y.players],
        goal=~y.equilibrium,
        using=[counted, too_many(z=tempting)],
    )


def _leaving(kind: Kind) -> Iterator[Lemma]:
    yield Lemma(
        name=f"{kind.name}: “pinned-leaves” at M rules out every higher top",
        given=[*kind.shape(y), y.top >= M, M >= 1, kind.pinned_leaves(M)],
        goal=~y.equilibrium,
        using=kind.rises(M, y.top),
        at=[2],
    )
    if kind.sole:
        yield Lemma(
            name=f"{kind.name}: “sole-leaves” at M rules out every lower top",
            given=[*kind.shape(y), y.top <= M, kind.sole_leaves(M)],
            goal=~y.equilibrium,
            using=kind.falls(y.top, M),
            at=[q + 1],
        )


def _range(kind: Kind) -> Induction:
    """With q ≤ m these are the least and the greatest number of players that the pattern holds."""
    count = integer("pinned")
    among = if_else(count < RESOURCES, count, RESOURCES)
    seated = times(M, among) - (if_else(RESOURCES >= 1, among - 1, 0) if kind.sole else 0)
    return Induction(
        name=f"{kind.name}: the number of players bounds M on both sides",
        given=[count >= 1, kind.pinned(y, M, count), kind.capped(y, M, count)],
        goal=(seated <= y.players) & (y.players <= seated + times(kind.cap(M), RESOURCES - among)),
    )


cost, price, bound = map(real, ["cost", "price", "bound"])
_CROWDED = _crowded(TIED)[0]

CERTIFICATE_SOUND = Claim(
    id="certificate-sound",
    statement="With linear costs and no groups, every decreasing profile with a player is of some family. Each reason "
    "in a certificate, checked at one M, rules out all of that family's profiles on its side. A move whose factor or "
    "gain reaches a bound improves at every α or ε below it.",
    conclusion=[
        Lemma(name=HAS_A_SHAPE.name, given=HAS_A_SHAPE.given, goal=HAS_A_SHAPE.goal, using=[HAS_A_SHAPE]),
        *(lemma for kind in KINDS for lemma in (_crowded(kind)[1], _vacancy(kind), *_leaving(kind))),
        *map(_range, KINDS),
        Algebra(
            name="a move whose factor reaches a bound improves at every smaller α",
            given=[EPSILON == 0, bound > ALPHA, price >= 0, cost > 0, cost >= bound * price],
            goal=improves(cost, price),
        ),
        Algebra(
            name="a move whose gain reaches a bound improves at every smaller ε",
            given=[ALPHA == 1, bound > EPSILON, cost >= price + bound],
            goal=improves(cost, price),
        ),
    ],
    controls=[
        replace(
            _CROWDED,
            name="just enough tolerable places rule it out too",
            given=[*_CROWDED.given[:-1], z.players == y.players],
        )
    ],
)
