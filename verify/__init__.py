"""What checks the claims and the solvers. Each name loads on first use, so that `equicert solve` imports no prover."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from verify.namesakes import guard_imports

if TYPE_CHECKING:
    from verify.fuzzer.campaign import check_solver, fuzz
    from verify.fuzzer.report import FuzzReport
    from verify.hardest import Hardest, hardest_game
    from verify.reports.report import Report
    from verify.reports.shards import merge, read_report
    from verify.run.runner import certify, check_claim

__all__ = [
    "FuzzReport",
    "Hardest",
    "Report",
    "certify",
    "check_claim",
    "check_solver",
    "fuzz",
    "hardest_game",
    "merge",
    "read_report",
]

_HOMES = {
    "FuzzReport": "fuzzer.report",
    "Hardest": "hardest",
    "Report": "reports.report",
    "certify": "run.runner",
    "check_claim": "run.runner",
    "check_solver": "fuzzer.campaign",
    "fuzz": "fuzzer.campaign",
    "hardest_game": "hardest",
    "merge": "reports.shards",
    "read_report": "reports.shards",
}

guard_imports()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'verify' has no attribute {name!r}")
    return getattr(import_module(f"verify.{_HOMES[name]}"), name)
