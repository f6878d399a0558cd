"""A report as one self-contained HTML page."""

from collections.abc import Mapping, Sequence
from importlib import resources
from typing import Any

from verify.kernel.tasks import BASIS
from verify.reports import text as words
from verify.reports.statements import NOTATION

_COLUMN, _ROW, _WIDTH = 215, 30, 165


def page(document: Mapping[str, Any]) -> str:
    import jinja2  # only a run that writes its report needs it

    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters.update(
        model=words.describe_model,
        assignments=words.describe_values,
        scope=words.scope_text,
        roles=words.describe_roles,
        run_rows=words.run_rows,
        run_ending=words.run_ending,
        proof_fails=words.proof_fails,
    )
    template = environment.from_string(
        resources.files("verify.reports").joinpath("page.html").read_text(encoding="utf-8")
    )
    claims = {claim["id"]: claim for claim in document["claims"]}
    main = [claims[name] for name in document["run"].get("main", []) if name in claims]
    others = [claim for claim in claims.values() if all(claim is not each for each in main)]
    others.sort(key=lambda claim: claim["id"] in BASIS)
    text = template.render(
        report=document, main=main, others=others, notation=NOTATION, graph=_layout([*claims.values()])
    )
    return text.encode(errors="replace").decode()


def _layout(claims: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """A column for each depth of premises. An arrow that a longer path implies is left out."""
    depth: dict[str, int] = {}
    beneath: dict[str, set[str]] = {}
    edges = []
    for claim in claims:
        premises = [name for name in claim["premises"] if name in depth]
        implied = {name for premise in premises for name in beneath[premise]}
        depth[claim["id"]] = max((depth[name] + 1 for name in premises), default=0)
        beneath[claim["id"]] = {*premises, *implied}
        edges += [(name, claim["id"]) for name in premises if name not in implied]
    rows: dict[str, int] = {}
    for column in range(max(depth.values(), default=0) + 1):
        wishes = {
            name: min((rows[start] for start, end in edges if end == name), default=0)
            for name in depth
            if depth[name] == column
        }
        row = -1
        for name in sorted(wishes, key=wishes.__getitem__):
            rows[name] = row = max(row + 1, wishes[name])
    places = {name: (depth[name] * _COLUMN + 1, rows[name] * _ROW + 1) for name in depth}
    return {
        "width": max(depth.values(), default=0) * _COLUMN + _WIDTH + 2,
        "height": (max(rows.values(), default=0) + 1) * _ROW,
        "box": _WIDTH,
        "places": places,
        "edges": [(*places[start], *places[end]) for start, end in edges],
    }
