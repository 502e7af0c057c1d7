"""The scenario.yaml of a steered run: the scenario, and all that has been done as timed entries."""

from pathlib import Path
from typing import Any, Final

from etcsim.errors import InputError
from etcsim.federation.commands import MODELS, Entry
from etcsim.railway.engineering import engineer
from etcsim.recording.summary import write_whole
from etcsim.scenario.loading import checked_scenario
from etcsim.scenario.model.faults import TimedFault
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.problems import ScenarioError, likely
from etcsim.scenario.writing import Row, yaml_text

SCENARIO: Final = "scenario.yaml"

_HEAD: Final = "# A steered run, with what was done in it. `etcsim run` on this file repeats it.\n"


class Logbook:
    """The file is whole after every entry, so a run that fails can be repeated too."""

    def __init__(self, scenario: Scenario, folder: Path) -> None:
        self._file = folder / SCENARIO
        if self._file.exists():
            raise InputError(f"{folder}: already holds a {SCENARIO}; choose another folder")
        self._data = {"format": scenario.format, **_data(scenario)}
        self._write()

    def add(self, given: dict[str, Any], now_ms: int) -> tuple[str, Entry]:
        """Check an action or a fault as a file's would be checked, and give it its id and time."""
        kind = str(given.get("kind"))
        if kind not in MODELS:
            raise InputError(f'do: "{kind}" is no kind of action or fault{likely(kind, MODELS)}')
        if "when" in given:
            raise InputError("do: takes no when; call run_until with that condition, and then do")
        section = "faults" if issubclass(MODELS[kind], TimedFault) else "actions"
        entry = dict(given)
        after_s = entry.pop("after_s", 0)
        if (
            isinstance(after_s, bool)
            or not isinstance(after_s, int | float)
            or not 0 <= after_s < 1e9
        ):
            raise InputError(f"do: after_s is {after_s!r}: expected a number of seconds")
        key = "at_s" if section == "actions" else "from_s"
        if key in entry and after_s:
            raise InputError(f"do: give either {key} or after_s")
        entry.setdefault(key, (now_ms + round(1000 * after_s)) / 1000)
        earlier = self._data.get(section, [])
        scenario = checked_scenario(self._data | {section: [*earlier, entry]}, "do")
        try:
            engineer(scenario)
        except ScenarioError as error:
            raise InputError("\n".join(f"do: {each.message}" for each in error.problems)) from None
        model: Entry = getattr(scenario, section)[-1]
        if (model.from_ms if isinstance(model, TimedFault) else model.at_ms) < now_ms:
            raise InputError(f"do: {key} is {entry[key]}, which has passed; leave it out for now")
        self._data[section] = [*earlier, _data(model)]
        self._write()
        return f"{section}[{len(earlier)}]", model

    def _write(self) -> None:
        listed = self._data.keys() & {"faults", "actions", "expect"}
        data = self._data | {key: list(map(Row, self._data[key])) for key in listed}
        write_whole(self._file, _HEAD + yaml_text(data, exact=True))


def _data(model: Scenario | Entry) -> dict[str, Any]:
    return model.model_dump(mode="json", by_alias=True, exclude_defaults=True)
