"""How many games the fuzzer needs to catch a planted fault: python -m benchmarks.faults. Exits 1 if it misses one."""

import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median_high
from tempfile import TemporaryDirectory
from typing import NamedTuple

import solver

_SEEDS, _SECONDS = range(1, 6), 30
_RUN = """
import json, sys
from verify import fuzz, strategies
strategy = strategies.uniform_games() if sys.argv[1] == "uniform" else None
print(json.dumps(fuzz(seconds=float(sys.argv[2]), seed=int(sys.argv[3]), strategy=strategy).document))
"""


class Fault(NamedTuple):
    """In a copy of solver/, `right` becomes `wrong` in one module."""

    name: str
    module: str
    right: str
    wrong: str


FAULTS = (
    Fault(
        "B/(p+1) for B/p in Algorithm 1", "methods/incremental/staircase", "tied if from_top else tied + 1", "tied + 1"
    ),
    Fault(
        "the M − 2 case missed in Algorithm 1",
        "methods/incremental/staircase",
        "if from_top and tied == 1:",
        "if False:",
    ),
    Fault(
        "a tie between targets goes to the higher index",
        "methods/incremental/staircase",
        "offer < price *",
        "offer <= price *",
    ),
    Fault(
        "a tie between movers goes to the lower index",
        "methods/incremental/staircase",
        "tied >= top_cost",
        "tied > top_cost",
    ),
    Fault(
        "≥ for > in “unhappy”",
        "methods/incremental/rules",
        "resource) > alpha * cheapest",
        "resource) >= alpha * cheapest > 0",
    ),
    Fault("1.2 for K", "methods/incremental/run", "alpha: object = K", "alpha: object = 1.2"),
    Fault("1.1974 for K", "methods/incremental/run", "alpha: object = K", "alpha: object = 1.1974"),
    Fault(
        "floating-point comparison in Algorithm 1",
        "methods/incremental/staircase",
        "if cost * 2**_PRECISION <= price * self.alpha_floor:",
        "if float(cost) <= float(price) * float(self.alpha):",
    ),
    Fault(
        "floating-point comparison of costs",
        "methods/optimal/families",
        "if cost <= price:",
        "if float(cost) <= float(price):",
    ),
    Fault("k″ only up to m", "methods/configurations", "range(k + 1, m + 2)", "range(k + 1, m + 1)"),
    Fault(
        "fill ignores the cap",
        "methods/optimal/families",
        "min(cap, level // a) if a else cap",
        "level // a if a else cap",
    ),
    Fault("the all-equal profile is not tried", "methods/configurations", "if M * m == n and", "if False and"),
    Fault(
        "B/(p̃+1) for B/(p̃+2) in evaluate", "stability", "sharing[top - 2] = below + 2", "sharing[top - 2] = below + 1"
    ),
    Fault(
        "the last tied family is left out", "methods/optimal/families", "range(2, resources + 1)", "range(2, resources)"
    ),
    Fault("the M − 2 case missed in the families", "methods/optimal/families", "(a, 2 * budget - a))", "(a, -a))"),
    Fault(
        "only the member above the crossing is tried",
        "methods/optimal/families",
        "(crossing - 1, crossing)",
        "(min(crossing, high),)",
    ),
    Fault(
        "the search stops at the first 1.19-equilibrium",
        "methods/optimal/search",
        "if bound == stable:",
        "if bound <= stable * 1.19:",
    ),
    Fault(
        "results stay in sorted order",
        "methods/optimal/search",
        "ordered.callers_order(best.loads)",
        "tuple(best.loads)",
    ),
    Fault("ε is not scaled back", "methods/optimal/search", "optimum * game.scale if additive else optimum", "optimum"),
    Fault("64-bit overflow in the enumeration", "methods/exhaustive", "players) ** 2 < 2**63", "players) < 2**63"),
)


def games_needed(fault: Fault, draws: str, seed: int) -> float:
    """Infinite if the run ends without a failure."""
    with TemporaryDirectory() as folder:
        path = shutil.copytree(Path(solver.__file__).parent, Path(folder, "solver")) / f"{fault.module}.py"
        if (source := path.read_text(encoding="utf-8")).count(fault.right) != 1:
            raise ValueError(f"{fault.name}: {fault.right!r} does not occur exactly once")
        path.write_text(source.replace(fault.right, fault.wrong), encoding="utf-8")
        command = [sys.executable, "-c", _RUN, draws, str(_SECONDS), str(seed)]
        report = json.loads(subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, check=True).stdout)
    return float(report["games"] if report["failure"] else "inf")


def main() -> int:
    def summary(counts: list[float]) -> str:
        caught = sum(count < float("inf") for count in counts)
        middle = f"{median_high(counts):.0f}" if 2 * caught > len(counts) else "–"
        return middle if caught == len(counts) else f"{middle} (caught {caught} of {len(counts)})"

    print("| Fault | Aimed | Uniform |\n|---|---|---|")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = {
            fault: [
                [pool.submit(games_needed, fault, draws, seed) for seed in _SEEDS] for draws in ("aimed", "uniform")
            ]
            for fault in FAULTS
        }
        for fault, both in runs.items():
            cells = (summary([run.result() for run in seeds]) for seeds in both)
            print(f"| {fault.name} | {' | '.join(cells)} |", flush=True)
    return int(any(run.result() == float("inf") for aimed, _ in runs.values() for run in aimed))


if __name__ == "__main__":
    sys.exit(main())
