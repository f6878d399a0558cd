"""The paper's slips, each shown by a check. Its theorems survive them; docs/proofs.md lists them."""

from dataclasses import replace
from fractions import Fraction

from proofs.logic.claims import Claim
from proofs.logic.statements import Algebra, Example, Lemma
from proofs.logic.terms import RESOURCES, ROOT, any_of
from proofs.logic.vocabulary import resource
from proofs.model.game import ALPHA, EPSILON, coefficient, congestion, share
from proofs.model.sized import decreasing_vectors, vector
from proofs.paper.algorithm import moved, source, x
from proofs.paper.case_tables import DEVIATION_DECREASE_TABLE, REDUCED_TABLE
from proofs.paper.configurations import for_others, for_top, step_1
from proofs.paper.equilibria import OWN, UNEVEN, k2
from proofs.paper.examples import EXAMPLE, SEVEN
from proofs.paper.steps import DEVIATION_DIFFERS, M, other, r

_AT_K = [ALPHA == ROOT, EPSILON == 0]  # a slip must show in the paper's own setting

_FIRST_EXAMPLE = [*EXAMPLE, EPSILON == 0, x.players == 5, x.decreasing, x.equilibrium]
_PAST_THE_END = Lemma(
    name="lemma_existence: in the first example, every decreasing equilibrium below 6/5 has k″ = m + 1",
    given=[*_FIRST_EXAMPLE, ALPHA < Fraction(6, 5), ALPHA >= Fraction(7, 6)],
    goal=k2 == RESOURCES + 1,
    using=[
        Algebra(
            name="the decreasing loads with k″ ≤ m are unstable below 6/5",
            given=[*EXAMPLE, EPSILON == 0, ALPHA < Fraction(6, 5)],
            goal=~any_of(
                *(vector(*loads).equilibrium for loads in decreasing_vectors(5, 3) if loads[-1] <= loads[0] - 3)
            ),
        )
    ],
)
_LAST_MOVER = vector(3, 2, 1, 1, 0)

_one_below = x.at_least(M - 1) - 1  # p̃, when one resource has the maximum
_SOLE_SHARE = Lemma(
    name="lemma_deviation: the sole maximum's player pays B/(p̃ + 2) at load M − 2",
    given=[x.sole_maximum(source), x.load(r) == M - 2],
    goal=x.move(source, r).cost(r) == congestion(r, M - 1) + share(_one_below + 2),
)
_TOP_SHARE = Lemma(
    name="lemma_decreasingload: a player on the maximum pays B/q at load M − 1",
    given=[x.load(source) == M, x.load(r) == M - 1],
    goal=x.move(source, r).cost(r) == congestion(r, M) + share(x.tied),
)
_LOW_SHARE = Lemma(
    name="lemma_decreasingload: a player below the maximum pays B/(q + 1) at load M − 1",
    given=[x.load(source) >= 1, x.load(source) < M, x.load(r) == M - 1, r != source],
    goal=x.move(source, r).cost(r) == congestion(r, M) + share(x.tied + 1),
)
_SAME_RESOURCE = Lemma(
    name="as printed: the second case of lemma_deviation also holds for two players on one resource",
    given=[*DEVIATION_DIFFERS.given, x.load(r) == M - 2, x.sole_maximum(source)],
    goal=DEVIATION_DIFFERS.whenever,
)


def _bracket_read_plainly(number: int) -> Lemma:
    """The row describes any improving move of j. The proved reading has it describe her best response."""
    table, chosen = REDUCED_TABLE, resource("chosen")
    return Lemma(
        name=f"read plainly: if row {number} fits some improving move of the next mover, she goes to x_i",
        given=[*table.given, table.whenever, table.case(table.rows[number - 1]), moved.next_move(other, chosen)],
        goal=chosen == source,
    )


_AS_PRINTED = [
    replace(
        _SOLE_SHARE,
        name="lemma_deviation as printed: B/(p̃ + 1)",
        goal=x.move(source, r).cost(r) == congestion(r, M - 1) + share(_one_below + 1),
    ),
    replace(_TOP_SHARE, name="lemma_decreasingload as printed: B/(q + 1)", goal=_LOW_SHARE.goal),
    replace(_LOW_SHARE, name="lemma_decreasingload as printed: B/q", goal=_TOP_SHARE.goal),
    _SAME_RESOURCE,
    *map(_bracket_read_plainly, (1, 5, 10)),
]


def _fails(lemma: Lemma) -> Example:
    return Example(name=f"a game breaks “{lemma.name}”", given=[*_AT_K, *lemma.given, ~lemma.goal])


_table = DEVIATION_DECREASE_TABLE

PAPER_SLIPS = Claim(
    id="paper-slips",
    statement="For each of these slips of the paper, a game and a profile show that the printed version fails. It is "
    "not claimed that Algorithm 1 reaches those profiles. The corrected shares and prices hold.",
    paper="lemma_existence, subsec:example, lemma_deviation, claim_deviation_decrease, lemma_decreasingload, "
    "lemma_cond2",
    conclusion=[
        _PAST_THE_END,
        Example(
            name="lemma_existence: step 1 passes, and step 4 then meets a coefficient of 0",
            given=[*_AT_K, *UNEVEN, *step_1(OWN).values(), for_top > 0, for_others > 0, r >= k2, coefficient(r) == 0],
        ),
        Algebra(
            name="the example's last mover pays 11 on r3, and 10 on r5",
            given=SEVEN,
            goal=(_LAST_MOVER.deviation_cost(1, 3) == 11) & (_LAST_MOVER.deviation_cost(1, 5) == 10),
        ),
        _SOLE_SHARE,
        _TOP_SHARE,
        _LOW_SHARE,
        *map(_fails, _AS_PRINTED),
        *(
            Example(
                name=f"claim_deviation_decrease: four cases without row {number} miss a game",
                given=[*_AT_K, *_table.given, _table.whenever, ~_table.lemma(without=row).goal],
            )
            for number, row in enumerate(_table.rows, 1)
        ),
    ],
    controls=[_SOLE_SHARE.without(x.sole_maximum(source), "a player from anywhere pays B/(p̃ + 2) at load M − 2")],
)
