"""The invariants and the rank of the descent's proof, evaluated on its real steps."""

from proofs.beyond import any_costs, descent
from solver import Game, K
from solver.methods.descent import rules
from verify.evidence.replay import World
from verify.fuzzer.checks.failures import Failure, Tally
from verify.fuzzer.traces.following import Follower

DESCENT_CASES = [step.name for step in descent.DESCENT.steps[1:]]


def check_descent_trace(game: Game, tally: Tally) -> None:
    """The plain descent at K must be a run of the process that `existence-any-costs` is about, to its end."""
    resources, n = range(game.resources), game.players
    curves = [[0, *(game.congestion(r, load) for load in range(1, n + 1))] for r in resources]
    run = Follower(World(Game(n, [0] * game.resources, game.budget), {descent.n: n}, curves=curves), any_costs.ENDS)
    for _ in range(n):
        loads = run.state[descent.x.load]
        run.take(descent.SEAT, {descent.target: 1 + min(resources, key=lambda r: curves[r][loads[r] + 1])})
    if run.state[descent.x.load] != rules.start(game):
        raise Failure("phases", f"the descent starts at {rules.start(game)}, not at {run.state[descent.x.load]}")
    for mover, target in rules.literal_steps(game, K):
        options = [(step, mover, other) for step in descent.DESCENT.steps[1:-1] for other in resources]
        options += [(descent.RELIEVE, other, mover) for other in resources]
        choices = (
            (step, {descent.source: s + 1, descent.target: target + 1, descent.second: u + 1}) for step, s, u in options
        )
        if not (found := next((each for each in choices if run.allows(*each)), None)):
            raise Failure(
                "phases", f"no case of the descent moves from {game.name(mover)} to {game.name(target)} at {run.state}"
            )
        run.take(*found)
        tally["descent", found[0].name] += 1
    if not run.world(descent.DESCENT.stopped, run.state):
        raise Failure("phases", f"the descent stops early, at {run.state}")
    if not run.world(descent.x.equilibrium, run.state):
        raise Failure("phases", f"the descent stops at {run.state}, which is no K-equilibrium")
