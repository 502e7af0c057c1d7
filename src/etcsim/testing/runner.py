"""Runs a scenario for a test, through the command line and so apart from the test's process."""

import asyncio
import json
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Final, Literal, get_args

from etcsim.errors import InputError, ServiceError
from etcsim.federation.folders import new_folder
from etcsim.recording import Recording, Summary, read_summary
from etcsim.recording.wording import blame, finding

Runtime = Literal["inline", "processes", "containers"]
Record = Literal["full", "summary"]

_VERDICTS: Final = (0, 1)


@dataclass(frozen=True)
class RunResult(Summary):
    """The summary of a run that reached its end, and the way to its recording."""

    folder: Path = field(kw_only=True)

    def recording(self) -> Recording:
        """Open run.sqlite; use it in a `with` statement."""
        return Recording(self.folder)

    def to_json(self) -> str:
        return read_summary(self.folder).to_json()

    def __repr__(self) -> str:
        """What pytest shows when `assert result.passed` fails."""
        faults = [
            f"{each.kind} at {each.t_s:g} s: {each.detail}. {blame(each)}".rstrip(". ")
            for each in self.violations
        ]
        faults += [f"{each.train}: {finding(each)}" for each in self.expectations if not each.met]
        verdict = ["passed"] if self.passed else faults
        report = self.folder / "report.html"
        see = report if report.exists() else self.folder
        return f"<{'; '.join(verdict + self.warnings)}; see {see}>"


@dataclass(frozen=True)
class Runner:
    """The fixture `etcsim_run`."""

    beside: Path
    """A relative path is looked for here first, then in the working directory."""
    results: Path
    runtime: Runtime = "inline"
    image: str = "etcsim"

    async def __call__(
        self,
        scenario: str | Path,
        *,
        runtime: Runtime | None = None,
        seed: int | None = None,
        level: int | None = None,
        settings: Mapping[str, object] | None = None,
        workers: int = 1,
        rbc_workers: int = 1,
        cores: Mapping[str, str] | None = None,
        timeout_s: float = 30,
        strict: bool | None = None,
        units: Mapping[str, str] | None = None,
        record: Record = "full",
    ) -> RunResult:
        """Raises InputError or ServiceError where `etcsim run` would exit with 2 or 3.

        `strict` replaces the scenario's key of that name.
        """
        runtime = runtime or self.runtime
        if runtime not in get_args(Runtime):
            raise InputError(f'the runtime "{runtime}" is not one of {get_args(Runtime)}')
        if units and runtime == "containers":
            raise InputError("a unit of your own runs inline or as processes, not in containers")
        file = found(scenario, self.beside)
        folder = new_folder(self.results, file.stem)
        options = [f"--workers={workers}", f"--rbc-workers={rbc_workers}", f"--timeout={timeout_s}"]
        options += ["--record=summary"] if is_brief(record) else []
        options += [f"--seed={seed}"] if seed is not None else []
        options += [f"--level={level}"] if level is not None else []
        options += [f"--set={setting}" for setting in settings_of(settings, strict)]
        if runtime == "containers":
            from etcsim.testing.containers import run_in_containers

            counts = {"onboard": workers, "rbc": rbc_workers}
            exit_code, errors = await run_in_containers(
                self.image, file, folder, options, counts, cores or {}
            )
        else:
            options += ["--inline"] if runtime == "inline" else []
            cores, units = found_classes(cores, self.beside), found_classes(units, self.beside)
            options += [f"--unit={train}={unit}" for train, unit in units.items()]
            options += [f"--core={service}={core}" for service, core in cores.items()]
            exit_code, errors = await _command("run", f"--out={folder}", *options, "--", str(file))
        if exit_code == InputError.exit_code:
            raise InputError(errors.strip())
        if exit_code not in _VERDICTS or not (folder / "summary.json").exists():
            raise ServiceError(errors.strip() or f"etcsim ended with exit code {exit_code}")
        print(errors, end="", file=sys.stderr)
        return result_in(folder)


def is_brief(record: str) -> bool:
    """Whether the argument `record` asks for only a summary."""
    if record not in get_args(Record):
        raise InputError(f'record is "full" or "summary", not "{record}"')
    return record == "summary"


def found(file: str | Path, beside: Path) -> Path:
    """A relative path is looked for beside the test, then in the working directory."""
    near = beside / file
    return near if near.exists() else Path(file)


def found_classes(classes: Mapping[str, str] | None, beside: Path) -> dict[str, str]:
    """The same cores or units, with the file of each "file.py:Class" found."""
    located = {}
    for key, target in (classes or {}).items():
        file, _, name = target.rpartition(":")
        located[key] = f"{found(file, beside)}:{name}" if file.endswith(".py") else target
    return located


def result_in(folder: Path) -> RunResult:
    """The result of the run whose folder this is."""
    summary = read_summary(folder)
    return RunResult(**{f.name: getattr(summary, f.name) for f in fields(summary)}, folder=folder)


def settings_of(settings: Mapping[str, object] | None, strict: bool | None) -> list[str]:
    """As `--set` takes them."""
    given = {**(settings or {}), **({} if strict is None else {"strict": strict})}
    return [f"{key}={json.dumps(value)}" for key, value in given.items()]


async def _command(*arguments: str) -> tuple[int, str]:
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "etcsim", *arguments),
        stdin=asyncio.subprocess.DEVNULL,
        stdout=asyncio.subprocess.DEVNULL,
        stderr=asyncio.subprocess.PIPE,
    )
    try:
        _, errors = await process.communicate()
    except asyncio.CancelledError:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()
        raise
    return await process.wait(), errors.decode(errors="replace")
