"""The hits on the proofs' tables and transitions, as the report lists them."""

from verify.fuzzer.checks.failures import Tally
from verify.fuzzer.traces.algorithm_1 import ARRIVAL_TABLES, DEVIATION_TABLES, MOST_MOVES, TRANSITIONS
from verify.fuzzer.traces.descent import DESCENT_CASES


def coverage(tally: Tally) -> dict[str, dict[str, int]]:
    """The hits that the traces have counted, by table, with what they never reached at 0."""
    tables = (*ARRIVAL_TABLES, *DEVIATION_TABLES)
    return {
        **{f"rows of {t.name}": {str(n): tally[t.name, str(n)] for n in range(1, len(t.rows) + 1)} for t in tables},
        "transitions": {name: tally["transitions", name] for name in TRANSITIONS},
        MOST_MOVES: {count: tally[MOST_MOVES, count] for count in "012"},
        "cases of the descent": {name: tally["descent", name] for name in DESCENT_CASES},
    }
