"""The case tables on who becomes unhappy, row by row as in the paper.

Player i goes from `source` (x_i) to `target` (x_i′). Player j, on `other` (x_j), then wants to move to r. Loads are
those before the step, except in a column marked with a prime. The tables hold for every α ≥ 1, from any
decreasing loads.
"""

from dataclasses import replace

from proofs.logic.claims import Claim
from proofs.logic.statements import Lemma
from proofs.logic.tables import CaseTable, Row, at_most
from proofs.logic.terms import implies
from proofs.paper.algorithm import arrived, moved, source, target, x
from proofs.paper.steps import ARRIVAL, DEVIATION, M, other, r

I_SOLE, J_SOLE = x.sole_maximum(source), x.sole_maximum(other)
STEP = {"ℓ(x_i)": x.load(source), "ℓ(x_i′)": x.load(target)}
THIRD_PARTY = [x.load(other) >= 1, other != source, other != target]
WAS_HAPPY = [x.load(other) >= 1, ~x.unhappy(other)]

AFTER_ARRIVAL_TABLE = CaseTable(
    name="table_after_k_is_placed",
    given=[*ARRIVAL, *WAS_HAPPY],
    whenever=arrived.improving(other, r),
    columns={"ℓ(x_k′)": x.load(target), "ℓ(x_i)": x.load(other), "ℓ′(r)": arrived.load(r)},
    rows=(
        Row(M - 2, M, M - 2, when=J_SOLE & arrived.sole_maximum(other)),
        Row(M - 1, at_most(M - 1), M - 1),
        Row(M, at_most(M), M),
        Row(M, at_most(M - 1), M - 1),
    ),
)

COST_INCREASE_TABLE = CaseTable(
    name="table_cost_increase",
    given=[*DEVIATION, *THIRD_PARTY],
    whenever=moved.cost(other) > x.cost(other),
    columns={**STEP, "ℓ(x_j)": x.load(other)},
    rows=(
        Row(M, at_most(M - 2), M),
        Row(M, at_most(M - 2), M - 1, when=I_SOLE),
    ),
    exact=True,
)

_CHEAPER = moved.deviation_cost(other, r) < x.deviation_cost(other, r)

DEVIATION_DECREASE_TABLE = CaseTable(
    name="table_deviation_decrease",
    given=[*DEVIATION, *THIRD_PARTY, r != other, r != source, r != target],
    whenever=_CHEAPER,
    columns={**STEP, "ℓ(r)": x.load(r)},
    rows=(
        Row(at_most(M), M, M),
        Row(at_most(M), M, M - 1),
        Row(at_most(M - 1), M - 1, M - 1),
        Row(at_most(M - 1), M - 1, M - 2, when=J_SOLE),
        Row(at_most(M - 2), M - 2, M - 2, when=J_SOLE),
    ),
    exact=True,
)

MOVE_TO_VACATED_TABLE = CaseTable(
    name="table_deviation_to_x_i",
    given=[*DEVIATION, *WAS_HAPPY],
    whenever=moved.improving(other, source),
    columns={**STEP, "ℓ(x_j)": x.load(other)},
    rows=(
        Row(M, M, at_most(M)),
        Row(M, M - 1, at_most(M - 1)),
        Row(M, at_most(M - 2), M),
        Row(M, at_most(M - 2), M - 1, when=I_SOLE),
        Row(at_most(M - 1), M - 1, M),
        Row(at_most(M - 1), M - 2, M, when=J_SOLE),
    ),
)

# A bracket (x_i) in the long table names the resource r.
X_I = r == source

LONG_TABLE = CaseTable(
    name="table_new_possible_deviations_without_lemma",
    given=[*DEVIATION, *WAS_HAPPY],
    whenever=moved.improving(other, r),
    columns={**STEP, "ℓ(x_j)": x.load(other), "ℓ′(r)": moved.load(r)},
    rows=(
        Row(M, M, at_most(M), M),
        Row(M, M, at_most(M), M - 1),
        Row(M, M, at_most(M), M - 1, when=X_I),
        Row(M, M - 1, at_most(M - 1), M - 1, when=X_I),
        Row(M, M - 2, M, at_most(M), when=~I_SOLE),
        Row(M, M - 2, M, at_most(M - 1), when=X_I & ~I_SOLE),
        Row(M, M - 2, M - 1, M - 1, when=X_I & I_SOLE),
        Row(M, M - 2, M - 1, at_most(M - 1), when=I_SOLE),
        Row(M, at_most(M - 3), M, at_most(M), when=~I_SOLE),
        Row(M, at_most(M - 3), M, M - 1, when=X_I & ~I_SOLE),
        Row(M, at_most(M - 3), M - 1, M - 1, when=X_I & I_SOLE),
        Row(M, at_most(M - 3), M - 1, at_most(M - 1), when=I_SOLE),
        Row(at_most(M - 1), M, at_most(M), M),
        Row(at_most(M - 1), M, at_most(M), M - 1),
        Row(at_most(M - 1), M - 1, M, M - 2, when=J_SOLE),
        Row(at_most(M - 1), M - 1, M, at_most(M - 2), when=X_I),
        Row(at_most(M - 1), M - 1, at_most(M), M - 1),
        Row(at_most(M - 1), M - 2, M, at_most(M - 2), when=X_I & J_SOLE),
        Row(at_most(M - 2), M - 2, M, M - 2, when=J_SOLE),
        Row(at_most(M - 2), M - 2, M, at_most(M - 3), when=X_I & J_SOLE),
    ),
)

# A bracket in the reduced table says: if j moves next and her move is of this row's kind, she goes to x_i.
GOES_TO_X_I = implies(moved.best_response(other, r), X_I)

REDUCED_TABLE = replace(
    LONG_TABLE,
    name="table_new_possible_deviations",
    rows=(
        Row(M, M, at_most(M - 1), M - 1, then=GOES_TO_X_I),
        Row(M, M, at_most(M), M),
        Row(M, at_most(M - 2), M, M, when=~I_SOLE),
        Row(M, at_most(M - 2), M, at_most(M - 2), when=~I_SOLE),
        Row(M, at_most(M - 3), M - 1, M - 1, when=I_SOLE, then=GOES_TO_X_I),
        Row(M, at_most(M - 3), M - 1, at_most(M - 3), when=I_SOLE),
        Row(at_most(M - 1), M, at_most(M), M),
        Row(at_most(M - 1), M, at_most(M - 1), M - 1),
        Row(at_most(M - 1), M - 1, at_most(M - 1), M - 1),
        Row(at_most(M - 2), M - 2, M, at_most(M - 3), when=J_SOLE, then=GOES_TO_X_I),
        Row(at_most(M - 2), M - 2, M, M - 2, when=J_SOLE),
    ),
)


def _for_any_player(table: CaseTable) -> Lemma:
    return table.lemma().without(WAS_HAPPY[1], "the table also covers players who were unhappy before")


AFTER_ARRIVAL = Claim(
    id="after-arrival",
    statement="With linear costs, a player who becomes unhappy by an arrival into decreasing loads is not on the new "
    "player's resource, and fits one of four cases.",
    paper="lemma_cond1, table_after_k_is_placed",
    conclusion=[
        AFTER_ARRIVAL_TABLE,
        replace(AFTER_ARRIVAL_TABLE.lemma(), name="she is not on the new player's resource", goal=other != target),
    ],
    controls=[_for_any_player(AFTER_ARRIVAL_TABLE)],
)

COST_INCREASE = Claim(
    id="cost-increase",
    statement="With linear costs, a deviation from decreasing loads raises the cost of a player on a third resource "
    "exactly in the table's two cases.",
    paper="claim_cost_increase, table_cost_increase",
    conclusion=[COST_INCREASE_TABLE],
    controls=[COST_INCREASE_TABLE.lemma().without(THIRD_PARTY[2], "the table also covers players on the target")],
)

DEVIATION_DECREASE = Claim(
    id="deviation-decrease",
    statement="With linear costs, for a player on a third resource, a deviation from decreasing loads makes r ≠ x_i, "
    "x_j cheaper exactly if r ≠ x_i′ and one of five cases holds.",
    paper="claim_deviation_decrease, table_deviation_decrease",
    conclusion=[
        DEVIATION_DECREASE_TABLE,
        Lemma(name="the target does not get cheaper", given=[*DEVIATION, *THIRD_PARTY, r == target], goal=~_CHEAPER),
    ],
    controls=[DEVIATION_DECREASE_TABLE.lemma().without(r != source, "the table also covers r = x_i")],
)

MOVE_TO_VACATED = Claim(
    id="move-to-vacated",
    statement="With linear costs, after a deviation from decreasing loads, a player who was happy wants to move to "
    "the vacated resource only in the table's six cases.",
    paper="claim_deviation_to_x_i, table_deviation_to_x_i",
    conclusion=[MOVE_TO_VACATED_TABLE],
    controls=[
        replace(
            MOVE_TO_VACATED_TABLE.lemma(),
            name="the table covers moves to any resource",
            given=[*DEVIATION, *WAS_HAPPY, moved.improving(other, r)],
        )
    ],
)

AFTER_DEVIATION = Claim(
    id="after-deviation",
    statement="With linear costs, a player who becomes unhappy by a deviation from decreasing loads fits the long "
    "table and the reduced one. If her best response fits a bracketed row of the reduced table, it is the vacated "
    "resource.",
    paper="lemma_cond2, table_new_possible_deviations_without_lemma, table_new_possible_deviations",
    conclusion=[
        LONG_TABLE,
        REDUCED_TABLE,
        replace(LONG_TABLE.lemma(), name="she is on neither x_i nor x_i′", goal=(other != source) & (other != target)),
    ],
    controls=[_for_any_player(REDUCED_TABLE)],
)
