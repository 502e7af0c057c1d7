"""What `conform` does around the bench."""

import signal
import threading
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from pathlib import Path

from etcsim.baselines import Baseline
from etcsim.cli.running import check_writable
from etcsim.conformance.cases.junit import junit_xml
from etcsim.conformance.cases.model import Case
from etcsim.conformance.cases.reading import read_cases
from etcsim.conformance.cases.running import Verdict, run_case
from etcsim.conformance.laboratory.bench import UnitMaker, own_kernel
from etcsim.errors import InputError, ServiceError
from etcsim.ports import Configuration, OnboardUnit
from etcsim.scenario.loading import to_standard_error


def run_cases(
    paths: Sequence[Path],
    junit: Path | None,
    device: str | None,
    baseline: Baseline,
    *,
    realtime: bool = False,
) -> int:
    """Prints each case's result as it comes. Returns the exit code."""
    cases = read_cases(paths, to_standard_error, baseline)
    if junit:
        if junit.suffix.lower() in (".yaml", ".yml", ".json") and junit.exists():
            raise InputError(f"{junit}: --junit would overwrite this file; name one ending in .xml")
        check_writable(junit)
    verdicts: list[Verdict] = []
    broke_off = "the run broke off"
    with _units(device, realtime=realtime) as unit:
        try:
            for case in cases:
                _run(case, unit, verdicts, max(len(each.name) for each in cases))
        except ServiceError as error:
            broke_off = str(error)
            raise
        finally:
            if junit:
                _write(junit, junit_xml(cases, verdicts, broke_off))
    failed = sum(verdict.failure is not None for verdict in verdicts)
    unobserved = sum(verdict.unobserved is not None for verdict in verdicts)
    rest = f"; {unobserved} could not be observed on this unit" if unobserved else ""
    print(f"{len(verdicts) - failed - unobserved} of {len(verdicts)} combinations passed{rest}")
    return 1 if failed else 0


def _units(device: str | None, *, realtime: bool) -> AbstractContextManager[UnitMaker]:
    if device is None:
        return nullcontext(own_kernel())
    from etcsim.conformance.device.client import connect

    return connect(device, realtime=realtime)


def _run(case: Case, unit: UnitMaker, verdicts: list[Verdict], width: int) -> None:
    for level, mode in case.combinations:
        verdicts.append(run_case(case, level, mode, unit))
    count = len(case.combinations)
    others = [verdict for verdict in verdicts[-count:] if verdict.failure or verdict.unobserved]
    score = f"{count - len(others)}/{count}"
    result = "FAIL" if any(verdict.failure for verdict in others) else "skip" if others else "ok"
    print(f"{result:4} {case.name:{width}} {score:>5}  {case.title}".rstrip(), flush=True)
    for verdict in others:
        print(f"     {verdict.name} {verdict.failure or verdict.unobserved}", flush=True)


def _write(file: Path, text: str) -> None:
    try:
        file.write_text(text, encoding="utf-8")
    except OSError as error:
        raise ServiceError(f"the disk failed under {file}: {error.strerror}") from error


def serve_own_unit(address: str, baseline: Baseline) -> None:
    """Until Ctrl-C or SIGTERM."""
    from etcsim.conformance.device.server import serve

    def make_unit(configuration: Configuration) -> OnboardUnit:
        return own_kernel()(replace(configuration, baseline=baseline))

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), serve(address, make_unit) as bound:
        print(f"Serving etcsim's on-board unit at {bound}", flush=True)
        threading.Event().wait()
