"""What the claims say, without checking them: `certify --list`."""

from typing import Any

from verify.evidence.hints import Hints
from verify.kernel.verdicts import judge
from verify.reports.claims import claim_document
from verify.run.checking import Checking
from verify.run.selection import Selection
from verify.run.session import Session

_KEYS = ("id", "scope", "scopes", "statement", "conclusion", "definitions", "warnings", "paper", "premises")


def listing(selection: Selection) -> list[dict[str, Any]]:
    """Only the scopes and the warnings are put to a prover."""
    with Session() as session:
        checking = Checking(selection, session, Hints())
        checking.assess(selection.claims)
    claims: dict[str, dict[str, Any]] = {}
    for outline in map(selection.outline, selection.claims):
        claims[outline.claim.id] = claim_document(checking.described(outline, judge(outline, {}, {})), claims, {})
    return [{key: claim[key] for key in _KEYS} for claim in claims.values()]
