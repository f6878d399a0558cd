"""How many of a researcher's lemmas are decided with no help: python -m benchmarks.lemmas."""

import runpy
import sys
import time
from pathlib import Path

from benchmarks.speed import heading, row
from verify import certify

_DATA = Path(__file__).parents[1] / "tests" / "data"


def main() -> None:
    heading("lemmas with no hints", "file", "lemmas", "decided", "median time", "open")
    for name in ("natural_lemmas.py", "blind_lemmas.py"):
        lemmas = runpy.run_path(str(_DATA / name))
        labelled = [(lemma, "holds") for lemma in lemmas["TRUE"]] + [(lemma, "refuted") for lemma in lemmas["FALSE"]]
        seconds, left_open = [], []
        for lemma, right in labelled:
            start = time.monotonic()
            status = certify(lemma).status
            seconds.append(time.monotonic() - start)
            if status == "undecided":
                left_open.append(lemma.name)
            elif status != right:
                sys.exit(f"wrong: {lemma.name} is {status}")
        median = sorted(seconds)[len(seconds) // 2]
        row(name, len(labelled), len(labelled) - len(left_open), f"{median:.1f} s", "; ".join(left_open))


if __name__ == "__main__":
    main()
