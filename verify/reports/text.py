"""Parts of report.json in words, for the terminal, an assertion, JUnit and the page."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

Part = Mapping[str, Any]

_MOST_COUNTEREXAMPLES = 3  # of one claim


def scope_text(claim: Part) -> str:
    """Every scope of a claim whose parts differ."""
    return " + ".join(claim.get("scopes") or [claim["scope"]])


def _has_curves(model: Part) -> bool:
    return any(name.startswith("curve(") for name in model["values"])


def describe_values(values: Part) -> str:
    def shown(value: Any) -> str:
        return f"({', '.join(map(str, value))})" if isinstance(value, list) else str(value)

    return ", ".join(f"{name} = {shown(value)}" for name, value in values.items() if value is not None)


def describe_model(model: Part) -> str:
    """A witness or a counterexample on one line."""
    game = model.get("game", {})
    entries = {
        "a": None if _has_curves(model) and not any(game.get("coefficients", [])) else game.get("coefficients"),
        "B": game.get("budget"),
        "α": model.get("alpha"),
        "ε": model.get("epsilon"),
    }
    return ", ".join(filter(None, [describe_values(entries), describe_values(model["values"])]))


def describe_roles(process: Part) -> str:
    chosen = dict.fromkeys(name for step in process["steps"] for name in step["chooses"])
    roles = {"state": process["state"], "fixed": process["fixed"], "chosen by a step": chosen}
    listed = "; ".join(f"{role}: {', '.join(names) or 'none'}" for role, names in roles.items())
    return f"The variables of “{process['name']}” are {listed}."


def run_rows(run: Part) -> list[tuple[str, str, str]]:
    """For each state its number, the step that led to it, and its values."""
    steps = [{"name": "start", "choices": run["start"]}, *run["steps"]]
    rows = []
    for number, (step, state) in enumerate(zip(steps, run["states"], strict=True)):
        choices = f" with {describe_values(step['choices'])}" if step["choices"] else ""
        rows.append((str(number), step["name"] + choices, describe_values(state)))
    return rows


def run_ending(run: Part) -> str:
    last = len(run["steps"])
    if run["loop"] is not None:
        return f"State {last} is state {run['loop']} again, so this run can go on for ever."
    return f"The statement is false after these {last} steps." if last else "The statement is false at the start."


def _run_lines(run: Part) -> Iterator[str]:
    yield f"A run of “{run['process']}” breaks “{run['breaks']}”:"
    yield f"  {describe_model(run)}"
    rows = run_rows(run)
    width = max(len(step) for _, step, _ in rows)
    yield from (f"  {number:>2}  {step:<{width}}  {state}" for number, step, state in rows)
    yield f"  {run_ending(run)}"


def _counterexample_lines(item: Part) -> Iterator[str]:
    model = item["model"]
    yield f"Counterexample to “{item['name']}”:"
    yield f"  {describe_model(model)}"
    if step := item.get("step"):
        yield f"  before “{step['name']}”: {describe_values(step['before'])}"
        yield f"  after “{step['name']}”:  {describe_values(step['after'])}"
    if "game" in model and not _has_curves(model):
        yield f"  replayed through the solver on {json.dumps(model['game'])}"


def proof_fails(claim: Part) -> str:
    """Empty unless a search has found no run that breaks the conclusion."""
    return f"The proof fails, but the statement may be true. {claim['run_search']}" if "run_search" in claim else ""


def explanation(claim: Part) -> list[str]:
    """Why a claim does not hold, in a few lines."""
    lines = [f"{claim['id']} is {claim['status']}. {claim['reason']}"]
    if claim.get("run"):
        return [*lines, *_run_lines(claim["run"])]
    refuted = [item for item in claim["obligations"] if item["status"] == "refuted"]
    if claim.get("proof_run"):
        lines += _run_lines(claim["proof_run"])
    else:
        lines += [line for item in refuted[:_MOST_COUNTEREXAMPLES] for line in _counterexample_lines(item)]
        if len(refuted) > _MOST_COUNTEREXAMPLES:
            lines.append(f"The report has {len(refuted) - _MOST_COUNTEREXAMPLES} more counterexamples.")
    return [*lines, proof_fails(claim)] if proof_fails(claim) else lines
