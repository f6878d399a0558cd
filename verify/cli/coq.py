"""check --coq: a certificate becomes a theorem, and Coq checks it."""

import sys
from fractions import Fraction
from typing import Any

from solver import Game, InputError
from solver.files.storage import write_file
from solver.methods.boxes.tree import NotOptimal, TreeTooLarge, proof_tree
from solver.numbers.polynomials import polynomial
from verify import checker
from verify.cli.inputs import check_output
from verify.coq import certificates
from verify.coq.checking import SOURCES, CoqMissing, require_coq


class _Undecided(Exception):
    """Why Coq has not proved a certificate that is not known to be wrong."""


def check_in_coq(path: str, seconds: float, save: str | None) -> int:
    """Check a certificate in Python and then in Coq, print what each has shown, and give the exit status."""
    if save is not None:
        check_output(save, path, "the certificate")
    try:
        document = checker.read_file(path)
        found = checker.check(document)
        certificate = certificates.Certificate(document)
        _prove(certificate, _source(certificate, document), seconds, save)
    except checker.Unreadable as error:
        raise InputError(str(error)) from None
    except checker.Wrong as error:
        print(f"Rejected: {error}")
        return 1
    except _Undecided as reason:
        print(found, f"Not proved in Coq: {reason}", sep="\n")
        return 3
    print(*(f"Verified: {statement}." for statement in (*found.statements, *found.unverified)), sep="\n")
    return 0


def _source(certificate: certificates.Certificate, document: Any) -> str:
    """The Coq file. A certificate without a tree gets one from the solver, which nothing has to trust."""
    if subject := certificate.not_covered():
        raise _Undecided(f"its checker does not cover {subject}. Without --coq, check covers every certificate.")
    if "tree" in document or not certificate.needs_tree:
        return certificate.source(document.get("tree", []))
    costs = [
        curve.numbers if curve.listed else polynomial(map(Fraction, curve.numbers)) for curve in certificate.game.costs
    ]
    try:
        game = Game(certificate.game.players, costs=costs, budget=certificate.game.budget)
    except InputError as error:
        raise _Undecided(f"the solver, which builds the tree, cannot take this game: {error}") from None
    try:
        return certificate.source(proof_tree(game, tuple(certificate.loads), additive=certificate.additive))
    except TreeTooLarge as error:
        raise _Undecided(f"{error}.") from None
    except NotOptimal:
        raise checker.Wrong("claim: the search finds a better profile") from None


def _prove(certificate: certificates.Certificate, source: str, seconds: float, save: str | None) -> None:
    if save is not None:
        write_file(save, source)
    try:
        require_coq()
    except CoqMissing as missing:
        raise _Undecided(str(missing)) from None
    print("Coq is building its checker, and will then run it.", file=sys.stderr, flush=True)
    result = certificates.prove(source, timeout=seconds)
    if result.failed:
        raise _Undecided(result.failed[certificates.THEOREM.name])
    print(f"Coq {result.version} proved `stated`. Its words are defined in {SOURCES / 'Statements.v'}.")
    print("", certificate.statement(), "", sep="\n")
    print(f"It assumes only these axioms of the real numbers: {', '.join(result.axioms)}.")
