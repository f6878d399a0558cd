"""Steps 7 and 8 of the procedure, for any bounds: start from the lower ones, and raise one resource after another."""

from proofs.logic.processes import Process, Step
from proofs.logic.rules import Always, Ends, Finds, Hint
from proofs.logic.terms import RESOURCES, if_else, implies
from proofs.logic.vocabulary import forall, integer
from proofs.model.facts import EXCHANGE, PLAYERS_CHANGE
from proofs.model.game import loads, profile

z, low, high = profile("z"), profile("low"), profile("high")
n, j, first = map(integer, ["n", "j", "first"])

_wanted = low.load(j) + n - z.players
_raised = loads(lambda r: if_else(r == j, if_else(high.load(j) < _wanted, high.load(j), _wanted), z.load(r)))

SPREADING = Process(
    name="steps 7 and 8",
    start={z: low, j: first},
    steps=[Step(name="step 8", when=(z.players < n) & (j <= RESOURCES), then={z: _raised, j: j + 1})],
    parameters=[high, n, low],
)
WITHIN = forall(lambda r: (low.load(r) <= z.load(r)) & (z.load(r) <= high.load(r)))

_CHANGE = PLAYERS_CHANGE(x=z, y=_raised, r=j)
_KEPT = Always(
    name="steps 7 and 8 keep to the bounds",
    given=[
        first >= 1,
        first <= RESOURCES + 1,
        forall(lambda r: if_else(r < first, low.load(r) == high.load(r), low.load(r) <= high.load(r))),
        low.players <= n,
        n <= high.players,
    ],
    process=SPREADING,
    invariants={
        "j is a resource, or past the last": (j >= 1) & (j <= RESOURCES + 1),
        "the bounds hold": WITHIN,
        "no more than n players": z.players <= n,
        "later resources are low": forall(lambda r: implies(r >= j, z.load(r) == low.load(r))),
        "earlier ones are high, while players are left": forall(
            lambda r: implies((r < j) & (z.players < n), z.load(r) == high.load(r))
        ),
    },
    hints={
        "step 8: no more": Hint(using=[_CHANGE], at=[j]),
        "step 8: earlier": Hint(using=[_CHANGE], at=[j]),
        "step 8: the bounds": Hint(at=[j]),
    },
)
SPREADS = Finds(
    name="steps 7 and 8 place all players within the bounds",
    by=Ends(name="step 8 ends", by=_KEPT, rank=RESOURCES + 1 - j),
    result=[WITHIN, z.players == n],
    hints={"stops": Hint(using=[EXCHANGE(x=high, y=z, r=0)])},
)
