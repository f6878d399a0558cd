"""The family search and its certificates, which are not in the paper. docs/optimum.md gives the argument in words.

Everything is proved for all α ≥ 1 and ε ≥ 0 at once, so it covers the factor (ε = 0) and the additive case (α = 1).
"""

from collections.abc import Iterator
from dataclasses import replace

from proofs.beyond.family_model import ADDITIVE, FALLS, KINDS, RISES, SOLE, TIED, Kind, M, chosen, q, w, y, z
from proofs.logic.claims import Claim
from proofs.logic.processes import Process, Step
from proofs.logic.rules import Always, Ends, Finds, Hint
from proofs.logic.statements import Example, Lemma
from proofs.logic.terms import Term, all_of, any_of, implies
from proofs.logic.vocabulary import forall, integer, one_if, real, resource, table, there_is
from proofs.model.facts import EXCHANGE, FIRST_BEST, PLAYERS_AT_MOST
from proofs.model.game import congestion
from proofs.paper.decreasing import SORTED

best, lost, gained = integer("best"), resource("mover"), resource("destination")


def _price(r: Term) -> Term:
    return congestion(r, z.load(r) + 1)


def _is_open(kind: Kind, r: Term) -> Term:
    return (r > q) & (z.load(r) < kind.cap(M))


def _from_level(kind: Kind) -> Lemma:
    level = real("level")
    return Lemma(
        name=f"{kind.name}: taking all places up to a level, if any, keeps the order of fill",
        given=[
            forall(lambda r: implies((r > q) & (z.load(r) >= 1), congestion(r, z.load(r)) <= level)),
            forall(lambda r: implies(_is_open(kind, r), _price(r) > level)),
        ],
        goal=kind.filled(z, M),
    )


def _fill(kind: Kind) -> Finds:
    """Fill seats as many players as y has, in the pattern of y."""

    def beats(u: Term) -> Term:
        return implies(
            _is_open(kind, u), (_price(chosen) < _price(u)) | ((_price(chosen) == _price(u)) & (chosen <= u))
        )

    empty = kind.seated(lambda _: 0)
    step = Step(
        name="a step",
        when=all_of(z.players < y.players, _is_open(kind, chosen), forall(beats)),
        then={z: z.arrive(chosen)},
    )
    process = Process(name=f"fill, {kind.name}", start={z: empty}, steps=[step], parameters=[y, q, M])
    kept = {"the pattern": all_of(*kind.pattern(z, M)), "the order": kind.filled(z, M)}
    always = Always(
        name=f"{kind.name}: fill keeps the pattern and the order",
        given=kind.pattern(y, M),
        process=process,
        invariants=kept | {"no more players than y": z.players <= y.players},
        hints={"start: no more": Hint(using=[EXCHANGE(x=empty, y=y, r=0)]), "start": Hint(at=[1])},
    )
    first = FIRST_BEST(f=table(lambda r: _price(r)), g=table(lambda r: one_if(_is_open(kind, r)))).giving(best)
    goes_on = Lemma(
        name=f"{kind.name}: fill has room for the players of any profile with its pattern",
        given=[*kind.pattern(y, M), *kind.pattern(z, M), z.players < y.players],
        goal=process.enabled(step),
        using=[EXCHANGE(x=y, y=z, r=0), first],
    )
    return Finds(
        name=f"{kind.name}: fill seats all players",
        by=Ends(name=f"{kind.name}: fill ends", by=always, rank=y.players - z.players),
        result=[*kept.values(), z.players == y.players],
        hints={"stops": Hint(using=[goes_on])},
    )


def _replacement(kind: Kind) -> Lemma:
    return Lemma(
        name=f"{kind.name}: the member has no improving move if any profile of its shape has none",
        given=[*kind.shape(y), y.equilibrium, *kind.member(z), z.top == y.top, z.players == y.players],
        goal=~z.improving(lost, gained),
        using=[EXCHANGE(x=y, y=z, r=lost), EXCHANGE(x=z, y=y, r=gained)],
        at=[q + 1],
    )


def _in_family(kind: Kind) -> Lemma:
    pattern = Lemma(
        name=f"{kind.name}: the counts give the pattern", given=kind.shape(y), goal=all_of(*kind.pattern(y, y.top))
    )
    decreasing = Lemma(
        name=f"{kind.name}: fill gives decreasing loads",
        given=[*kind.pattern(z, M), kind.filled(z, M)],
        goal=z.decreasing,
    )
    counts = Lemma(
        name=f"{kind.name}: the pattern gives the counts",
        given=[z.decreasing, *kind.pattern(z, M)],
        goal=all_of(z.top == M, *kind.shape(z)[1:]),
        at=[z.tied, z.at_least(z.top - 1)],
    )
    replacement = _replacement(kind)
    stable = Lemma(
        name=f"{kind.name}: so the member is an equilibrium",
        given=replacement.given,
        goal=z.equilibrium,
        using=[replacement().for_every(lost, gained)],
    )
    return Lemma(
        name=f"{kind.name}: an equilibrium of this shape gives one that is a member",
        given=[*kind.shape(y), y.equilibrium],
        goal=there_is([z], *kind.member(z), z.equilibrium, z.players == y.players),
        using=[pattern, _fill(kind)(M=y.top).giving(z), decreasing(M=y.top), counts(M=y.top), stable],
    )


def _unfilled(kind: Kind, mode: list[Term], name: str) -> Lemma:
    lemma = _replacement(kind)
    return replace(lemma, name=name, given=[*lemma.given[:-3], *lemma.given[-2:], *mode])


HAS_A_SHAPE = Lemma(
    name="every decreasing profile with a player has a tied or a sole top, for some q in 1…m",
    given=[y.decreasing, y.players >= 1],
    goal=there_is([q], any_of(*(all_of(*kind.shape(y)) for kind in KINDS))),
    using=[PLAYERS_AT_MOST(x=y, v=0)],
    at=[y.tied, y.at_least(y.top - 1)],
)
_SOME_MEMBER = Lemma(
    name="if a game has an equilibrium, a member of a family is one",
    given=[*SORTED.given, y.players >= 1],
    goal=there_is(
        [q], any_of(*(there_is([z], *kind.member(z), z.equilibrium, z.players == y.players) for kind in KINDS))
    ),
    using=[SORTED().giving(w), HAS_A_SHAPE(y=w).giving(q), *(_in_family(kind)(y=w) for kind in KINDS)],
)

OPTIMUM_IN_FAMILIES = Claim(
    id="optimum-in-families",
    statement="For α in [1, 2], and for any additive ε: if a game with linear costs and no groups has an equilibrium "
    "with a player, a member of one of the 2m − 1 families is one. Every decreasing profile with a player has the "
    "shape of one, and seating players on all places up to any given cost agrees with seating them cheapest first.",
    conclusion=[_SOME_MEMBER, HAS_A_SHAPE, *map(_from_level, KINDS)],
    obligations=[
        Example(name=f"{kind.name}: the additive case occurs", given=[*_replacement(kind).given, *ADDITIVE])
        for kind in KINDS
    ],
    controls=[
        _unfilled(TIED, [], "for α, any decreasing profile of the shape will do"),
        _unfilled(SOLE, ADDITIVE, "for ε, any decreasing profile of the shape will do"),
    ],
)


def _parts(kind: Kind) -> Iterator[Lemma]:
    reasons = kind.reasons(z)
    yield Lemma(
        name=f"{kind.name}: a member with no reason against it is an equilibrium",
        given=[*kind.member(z), ~any_of(*reasons.values())],
        goal=z.equilibrium,
    )
    for name, reason in reasons.items():
        goal = ~z.equilibrium
        yield Lemma(
            name=f"{kind.name}: “{name}” gives an improving move",
            given=[*kind.member(z), reason],
            goal=goal,
            at=[2, q + 1],
        )


def _monotone(kind: Kind, *, backwards: bool = False) -> Iterator[Lemma]:
    given = [*kind.member(z), *kind.member(w), z.players == w.players, z.top < w.top]
    low, high = kind.reasons(z), kind.reasons(w)
    using = {
        "pinned-leaves": kind.rises(z.top, w.top),
        "sole-leaves": kind.falls(z.top, w.top),
    }
    for name in low:
        falling = (name in ("crowded", "sole-leaves")) != backwards
        yield Lemma(
            name=f"{kind.name}: “{name}” carries over to a {'lower' if falling else 'higher'} M",
            given=[*given, high[name] if falling else low[name]],
            goal=low[name] if falling else high[name],
            using=using.get(name, [EXCHANGE(x=z, y=w, r=1)]),
            at=[q + 1] if name == "sole-leaves" else [],
        )


_BACKWARDS = list(_monotone(SOLE, backwards=True))

FAMILIES_MONOTONE = Claim(
    id="families-monotone",
    statement="With linear costs and no groups, a family's member is an equilibrium exactly if none of four reasons "
    "holds. Two of them carry over to every lower M and two to every higher M, for each α and each ε.",
    conclusion=[RISES, FALLS, *(lemma for kind in KINDS for lemma in (*_parts(kind), *_monotone(kind)))],
    obligations=[Example(name="the additive case occurs", given=[*next(_monotone(SOLE)).given, *ADDITIVE])],
    controls=[
        _BACKWARDS[0],
        replace(_BACKWARDS[1], name=f"for ε, {_BACKWARDS[1].name}", given=[*_BACKWARDS[1].given, *ADDITIVE]),
    ],
)
