"""Steps 1 and 4 of the procedure behind the paper's second algorithm, with step 4 multiplied out."""

from proofs.logic.claims import Claim
from proofs.logic.statements import Lemma
from proofs.logic.terms import RESOURCES, Term, all_of, any_of, if_else, implies
from proofs.logic.vocabulary import exists, forall, integer, one_if, real, table, there_is
from proofs.model import facts
from proofs.model.game import congestion, improves, share
from proofs.paper.equilibria import OWN, UNEVEN, Configuration, Options, k, k1, k2, x

for_top, for_others, cheapest = real("c_M"), real("c_below"), integer("cheapest")


def step_1(configuration: Configuration) -> dict[str, Term]:
    M, k, k1, k2 = configuration
    prices = ((for_top, configuration.on_maximum()), (for_others, configuration.below_maximum()))
    return {
        "load M": ~improves(congestion(k, M) + share(k), for_top),
        "load M − 1": implies(k1 >= k + 2, ~improves(congestion(k1 - 1, M - 1), for_others)),
        "load M − 2": implies(k1 < k2, ~improves(congestion(k2 - 1, M - 2), for_others)),
        "the prices": all_of(
            *(implies(applies, price >= best) for best, options in prices for applies, price in options)
        ),
    }


def high_enough(r: Term, load: Term) -> Term:
    """Step 4's last two inequalities."""
    return (congestion(r, load + 1) >= for_others) & (congestion(r, load + 1) >= for_top)


def low_enough(r: Term, load: Term) -> Term:
    """Step 4's third inequality."""
    return ~improves(congestion(r, load), for_others)


def _attained(best: Term, options: Options) -> Term:
    low = exists(lambda r: (r >= k2) & (congestion(r, x.load(r) + 1) == best))
    return any_of(*(applies & (price == best) for applies, price in options), low)


def _least(options: Options) -> Term:
    """The least price among the options that apply and the cheapest resource from k″ on."""
    result, found = congestion(cheapest, x.load(cheapest) + 1), k2 <= RESOURCES
    for applies, price in options:
        result, found = if_else(applies & (~found | (price < result)), price, result), found | applies
    return result


_STEP_1 = step_1(OWN)
_LOWER = [_STEP_1.pop("the prices"), forall(lambda r: implies(r >= k2, high_enough(r, x.load(r))))]
_NASH = {**_STEP_1, "step 4": forall(lambda r: implies(r >= k2, low_enough(r, x.load(r))))}
OF_TOP, OF_OTHERS = _attained(for_top, OWN.on_maximum()), _attained(for_others, OWN.below_maximum())
_ENDS = {"load M − 1": [k1 - 1], "load M − 2": [k2 - 1]}

PASSES = [*_LOWER, *_NASH.values()]

PASSING_SUFFICES = Lemma(
    name="loads that pass steps 1 and 4 are an equilibrium", given=[*UNEVEN, *PASSES], goal=x.equilibrium
)
_BEST_PRICES = Lemma(
    name="a profile has best prices",
    given=UNEVEN,
    goal=there_is([for_top, for_others], *_LOWER, OF_TOP, OF_OTHERS),
    using=[
        facts.FIRST_BEST(f=table(lambda r: congestion(r, x.load(r) + 1)), g=table(lambda r: one_if(r >= k2))).giving(
            cheapest
        )
    ],
    at=[(_least(OWN.on_maximum()), _least(OWN.below_maximum())), k2],
)
_NEEDED = [
    Lemma(
        name=f"an equilibrium passes the test of {name}, with its best price",
        given=[*UNEVEN, x.equilibrium, OF_TOP if name == "load M" else OF_OTHERS],
        goal=test,
        at=[k, k + 1, k1, *_ENDS.get(name, [])],
    )
    for name, test in _NASH.items()
]
PASSING_NEEDED = Lemma(
    name="an equilibrium passes steps 1 and 4, with its own best prices",
    given=[*UNEVEN, x.equilibrium],
    goal=there_is([for_top, for_others], *PASSES, OF_TOP, OF_OTHERS),
    using=[_BEST_PRICES().giving(for_top, for_others), *_NEEDED],
)

CONFIGURATION_TEST = Claim(
    id="configuration-test",
    statement="With linear costs, a decreasing profile with unequal loads is an equilibrium exactly if it passes the "
    "procedure's steps 1 and 4 for some c̄_M and c̄_<M; its own best prices will do. Step 4 is multiplied out, and k′ "
    "and k″ may be m + 1.",
    paper="lemma_existence",
    conclusion=[PASSING_SUFFICES, PASSING_NEEDED],
    controls=[
        PASSING_SUFFICES.without(_NASH["load M − 1"], "the test of load M − 1 is not needed"),
        Lemma(
            name="an equilibrium passes with any price",
            given=[*UNEVEN, x.equilibrium, for_top > 0],
            goal=_NASH["load M"],
        ),
    ],
)
