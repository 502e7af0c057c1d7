"""A run's verdict as JUnit XML, for CI systems."""

import re
from typing import Final
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from etcsim.federation.outcome import Result
from etcsim.recording.wording import account, shortfall

_NOT_XML: Final = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def junit_xml(name: str, result: Result) -> str:
    """One case for the run itself, one for the safety monitor, and one for each expectation.

    A strict run has one more, for its timetable. So has any other run in which a train did not
    arrive or missed a stop: there it is skipped, for it neither passed nor fails the run.
    """
    summary, failure = result.summary, result.outcome.failure
    suites = Element("testsuites")
    suite = SubElement(suites, "testsuite", name=name, time=f"{result.outcome.wall_s or 0:.3f}")

    def case(group: str, title: str, verdict: str | None, lines: list[str]) -> None:
        element = SubElement(suite, "testcase", classname=f"{name}.{group}", name=title)
        if verdict:
            message = lines[0].replace("\n  ", ". ")
            SubElement(element, verdict, message=message).text = "\n".join(lines)

    # What a broken-off run has not shown to be wrong, it has not shown to be right either.
    unproven = "skipped" if failure else None
    broke_off = ["the run broke off"]
    case("run", "reaches its end", "error" if failure else None, [failure or ""])
    if summary:
        found = [account(each) for each in summary.violations]
        case("safety", "no violation", "failure" if found else unproven, found or broke_off)
        short = "" if failure else shortfall(summary)
        if short or summary.strict:
            verdict = ("failure" if summary.strict else "skipped") if short else unproven
            lines = [short, *summary.warnings] if short else broke_off
            case("timetable", "every train arrives, and misses no stop", verdict, lines)
        for each in summary.expectations:
            verdict = unproven or (None if each.met else "failure")
            title = f"{each.train}: {each.expectation}"
            case("expect", title, verdict, broke_off if failure else [each.detail, *each.context])
    suite.set("tests", str(len(suite)))
    for count, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
        suite.set(count, str(len(suite.findall(f"testcase/{tag}"))))
    indent(suites)
    text = _NOT_XML.sub("?", tostring(suites, encoding="unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'
