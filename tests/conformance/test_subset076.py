"""The shipped cases pass, follow their source, and have their figures from the calculator."""

import re

import pytest
import yaml

from etcsim.conformance.cases.reading import SHIPPED
from etcsim.conformance.cases.running import run_case
from tests.conformance.figures import figures, for_srs
from tests.conformance.shipped import CASES, cases_for_3_6_0

RUNS = {
    case.label(level, mode): (case, level, mode)
    for case in CASES.values()
    for level, mode in case.combinations
}
INTERFACES = {
    "drive": "I INT",
    "driver": "I DMI",
    "balises": "I BTM",
    "radio": "I RTM",
    "dmi": "O DMI",
    "tiu": "O TIU",
    "jru": "O JRU",
}


@pytest.mark.parametrize("name", RUNS)
def test_the_kernel_passes(name):
    assert run_case(*RUNS[name]).failure is None


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_a_kernel_of_3_6_0_passes(name):
    case = cases_for_3_6_0()[name]
    assert {run_case(case, *each).failure for each in case.combinations} == {None}


def test_there_are_21_cases_in_246_combinations():
    assert (len(CASES), len(RUNS)) == (21, 246)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in CASES if not name.startswith("4080409")])
@pytest.mark.parametrize("srs", ["3.4.0", "3.6.0"])
def test_the_figures_are_those_of_the_calculator(name, srs):
    case, confirmed = for_srs(yaml.safe_load((SHIPPED / f"{name}.yaml").read_text()), srs), set()
    text = str(case)
    for level, modes in case["combinations"].items():
        for mode in modes:
            for index, key, literal, calculated in figures(case, level, mode, srs):
                assert literal == pytest.approx(calculated, abs=0.06), (level, mode, index, key)
                confirmed.add((index, key))
    assert len(confirmed) == text.count("+-") > 0
    assert max(map(float, re.findall(r"\+- ([\d.]+)", text))) <= 2


def source_of(spec, name):
    feature, number = name.split(".")
    (file,) = spec.glob(f"subset076-{feature}-*.txt")
    return re.split(r"Test case \d+ \| IDENTIFICATION", file.read_text())[int(number)]


def combinations_in(text):
    """From text such as "L1: FS, OS // L2/3: FS"."""
    found = set()
    for part in re.search(r"Applicable Mode/Level Combinations \|(.*)", text)[1].split("//"):
        levels, modes = part.split(":")
        found |= {(level, mode) for level in levels_in(levels) for mode in modes_in(modes)}
    return found


def levels_in(text):
    return set(re.findall(r"NTC|(?<=[L/])\d", text))


def modes_in(text):
    return set(re.findall(r"\b(?:FS|LS|OS|SR|SH|PS|UN|SL|SB|TR|PT|NL|SN|RV)\b", text))


@pytest.mark.parametrize("name", CASES)
def test_the_case_follows_its_source_step_for_step(spec, name):
    """Each numbered step is on the source's interface, in each combination that it is meant for."""
    text, case = source_of(spec, name), CASES[name]
    assert {(level.label, mode.name) for level, mode in case.combinations} == combinations_in(text)
    rows = re.findall(r"^(\d+) \|([^|]*).*?\| ([IO]) \| (\w{3}) \|([^|]*)", text, re.MULTILINE)
    for level, mode in case.combinations:
        expected = []
        for number, before, way, interface, comment in rows:
            only = re.match(r" *Only in ([^.:]*?)(?:\.|:| //|$)", comment)
            levels, modes = (levels_in(only[1]), modes_in(only[1])) if only else ((), ())
            levels = levels or levels_in(before)
            if level.label in (levels or [level.label]) and mode.name in (modes or [mode.name]):
                expected.append((int(number), f"{way} {interface}"))
        ours = [
            (step.step, INTERFACES[key])
            for step in case.steps
            for key in INTERFACES
            if step.step and getattr(step, key) and step.only.includes(level, mode)
        ]
        assert list(dict.fromkeys(ours)) == expected, case.label(level, mode)


@pytest.mark.parametrize("name", CASES)
def test_the_case_checks_the_end_conditions_of_its_source_that_can_be_observed(spec, name):
    end = source_of(spec, name).partition("END CONDITIONS (INTERNAL STATES)")[2]
    listed = {
        "connection": re.search(r"SET- ?UP \|", end),
        "session": "Radio communication session | ESTABLISHED" in end,
        "version": "Operated System Version" in end,
    }
    checked = {key for step in CASES[name].steps[-2:] if step.state for key in step.state.wanted()}
    assert checked == {key for key, is_listed in listed.items() if is_listed}
