"""A prover in a process of its own: one JSON request a line in, one answer a line out."""

import json
import os
import sys
from typing import Any


def _logic(text: str) -> str:
    return text.partition("(set-logic ")[2].partition(")")[0]


def _z3_solver(text: str, milliseconds: int) -> Any:
    import z3

    context = z3.Context()  # a fresh one, so that no answer depends on earlier queries
    logic = _logic(text)
    if "N" in logic:
        solver = z3.SolverFor(logic, ctx=context) if logic == "QF_NRA" else z3.Solver(ctx=context)
    else:  # these settings are several times faster on our linear queries
        solver = z3.SimpleSolver(ctx=context)
        solver.set("arith.solver", 2, "relevancy", 0)
    solver.set("timeout", milliseconds)
    return solver


def z3_answer(text: str, milliseconds: int) -> dict[str, Any]:
    import z3

    solver = _z3_solver(text, milliseconds)
    solver.from_string(text)
    status = str(solver.check())
    if status == "sat":
        model = solver.model()
        values = {d.name(): model[d] for d in model.decls() if not d.arity() and d.name().startswith("v_")}
        return {
            "status": status,
            "model": {n: v.as_decimal(12) if z3.is_algebraic_value(v) else str(v) for n, v in values.items()},
        }
    return {"status": status, "reason": solver.reason_unknown() if status == "unknown" else ""}


def z3_core(text: str, milliseconds: int) -> dict[str, Any]:
    """With `unsat`, the places of the assertions that z3 used."""
    import z3

    solver = _z3_solver(text, milliseconds)
    for place, assertion in enumerate(z3.parse_smt2_string(text, ctx=solver.ctx)):
        solver.assert_and_track(assertion, str(place))
    if solver.check() != z3.unsat:
        return {"status": "unknown", "reason": "no core"}
    return {"status": "unsat", "core": sorted(int(str(name)) for name in solver.unsat_core())}


def cvc5_answer(text: str, milliseconds: int) -> dict[str, Any]:
    import cvc5

    manager = cvc5.TermManager()
    solver = cvc5.Solver(manager)
    solver.setOption("tlimit-per", str(milliseconds))
    solver.setOption("incremental", "false")
    if "N" not in _logic(text):
        solver.setOption("decision", "stoponly")
    text = text.replace("(set-logic AUF", "(set-logic QF_UF", 1)  # the narrower logic is not standard, but faster
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "query")
    while not (command := parser.nextCommand()).isNull():
        if command.getCommandName() != "check-sat" and (output := command.invoke(solver, parser.getSymbolManager())):
            raise ValueError(output)
    result = solver.checkSat()
    if result.isUnknown():
        return {"status": "unknown", "reason": result.getUnknownExplanation().name.lower()}
    return {"status": "sat" if result.isSat() else "unsat"}


def loaded_version(prover: str) -> str:
    """Of the library that has just answered, written as its package writes it."""
    library = sys.modules[prover]
    return ".".join(map(str, library.get_version())) if prover == "z3" else str(library.__version__)


def main() -> None:
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a prover prints must not be read as an answer
    for line in sys.stdin:
        request = json.loads(line)
        try:
            ask = {"z3": z3_answer, "z3 core": z3_core, "cvc5": cvc5_answer}[request["prover"]]
            answer = ask(request["text"], request["milliseconds"])
            answer["version"] = loaded_version(request["prover"].split()[0])
        except Exception as error:
            answer = {"status": "error", "reason": f"{type(error).__name__}: {error}"[:300]}
        print(json.dumps(answer), file=answers, flush=True)


if __name__ == "__main__":
    main()
