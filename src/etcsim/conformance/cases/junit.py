"""Verdicts as JUnit XML: a suite for each case, and a test for each combination."""

from collections.abc import Sequence
from typing import Final
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from etcsim.conformance.cases.model import Case
from etcsim.conformance.cases.running import Verdict
from etcsim.conformance.cases.values import printable

_COUNTS: Final = {
    "tests": "testcase",
    "failures": "failure",
    "errors": "error",
    "skipped": "skipped",
}


def junit_xml(cases: Sequence[Case], verdicts: Sequence[Verdict], broke_off: str = "") -> str:
    """A combination without a verdict is an error, for the reason that the run `broke_off`."""
    by_name = {verdict.name: verdict for verdict in verdicts}
    suites = Element("testsuites", name="etcsim conform")
    for case in cases:
        suite = SubElement(suites, "testsuite", name=case.name)
        for name in (case.label(*combination) for combination in case.combinations):
            test = SubElement(suite, "testcase", classname="conform", name=name)
            verdict = by_name.get(name)
            test.set("time", f"{verdict.wall_s if verdict else 0:.3f}")
            if text := verdict.failure if verdict else printable(broke_off):
                SubElement(test, "failure" if verdict else "error", message=text).text = text
            elif verdict and verdict.unobserved:
                SubElement(test, "skipped", message=verdict.unobserved)
    for parent in (suites, *suites):
        for count, tag in _COUNTS.items():
            parent.set(count, str(len(parent.findall(f".//{tag}"))))
    indent(suites)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(suites, encoding="unicode")}\n'
