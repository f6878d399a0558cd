"""JUnit XML. Whatever did not pass is a failure; nothing is ever skipped."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree import ElementTree

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class JUnitCase(NamedTuple):
    suite: str
    name: str
    seconds: float
    failure: str  # empty if it passed
    detail: str


def _named_apart(cases: Iterable[JUnitCase]) -> Iterator[JUnitCase]:
    """Of two cases with one name, GitLab shows only the first."""
    taken: set[tuple[str, str]] = set()
    for case in cases:
        name = stem = _NOT_XML.sub("\ufffd", case.name)
        repeat = 1
        while (case.suite, name) in taken:
            name = f"{stem} ({(repeat := repeat + 1)})"
        taken.add((case.suite, name))
        yield case._replace(name=name)


def _failure_text(case: JUnitCase) -> str:
    """GitLab shows this and not the message, so a case without a detail, in words or in JSON, repeats its reason."""
    return case.failure if case.detail.strip() in ("", "null") else case.detail


def junit(name: str, cases: Iterable[JUnitCase]) -> str:
    def count(element: ElementTree.Element, members: list[JUnitCase]) -> None:
        element.set("tests", str(len(members)))
        element.set("failures", str(sum(bool(case.failure) for case in members)))
        element.set("errors", "0")
        element.set("time", f"{sum(case.seconds for case in members):.3f}")

    suites: dict[str, list[JUnitCase]] = {}
    for case in _named_apart(cases):
        suites.setdefault(case.suite, []).append(case)
    root = ElementTree.Element("testsuites", name=name)
    count(root, [case for members in suites.values() for case in members])
    for title, members in suites.items():
        count(suite := ElementTree.SubElement(root, "testsuite", name=title), members)
        for case in members:
            element = ElementTree.SubElement(
                suite, "testcase", classname=title, name=case.name, time=f"{case.seconds:.3f}"
            )
            if case.failure:
                ElementTree.SubElement(element, "failure", message=case.failure).text = _failure_text(case)
    ElementTree.indent(root)
    text = _NOT_XML.sub("\ufffd", ElementTree.tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'
