"""The scenario.yaml of a steered run: the scenario, and all that has been done as timed entries."""

from pathlib import Path
from typing import Any, Final

from pydantic import ValidationError

from etcsim.errors import InputError
from etcsim.federation.commands import MODELS, Entry
from etcsim.railway.engineering import engineer
from etcsim.recording.summary import write_whole
from etcsim.scenario.loading import checked_scenario
from etcsim.scenario.model.actions import CabAction
from etcsim.scenario.model.scenario import Scenario
from etcsim.scenario.model.timed_fault import TimedFault
from etcsim.scenario.objections import cab_objection
from etcsim.scenario.problems import ScenarioError, likely
from etcsim.scenario.reading.mistakes import explain
from etcsim.scenario.writing import Row, yaml_text

SCENARIO: Final = "scenario.yaml"

_HEAD: Final = "# A steered run, with what was done in it. `etcsim run` on this file repeats it.\n"


class Logbook:
    """The file is whole after every entry, so a run that fails can be repeated too."""

    def __init__(self, scenario: Scenario, folder: Path) -> None:
        self._file = folder / SCENARIO
        if self._file.exists():
            raise InputError(f"{folder}: already holds a {SCENARIO}; choose another folder")
        self._scenario = scenario
        self._data = {"format": scenario.format, **_data(scenario)}
        self._entries = {section: self._data.pop(section, []) for section in ("faults", "actions")}
        rows = {"expect": list(map(Row, self._data["expect"]))} if "expect" in self._data else {}
        self._head = _HEAD + yaml_text(self._data | rows, exact=True)
        self._lines = {key: list(map(_line, each)) for key, each in self._entries.items()}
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
        model = self._checked(section, entry, MODELS[kind])
        if (model.from_ms if isinstance(model, TimedFault) else model.at_ms) < now_ms:
            raise InputError(f"do: {key} is {entry[key]}, which has passed; leave it out for now")
        self._entries[section].append(_data(model))
        self._lines[section].append(_line(_data(model)))
        self._write()
        return f"{section}[{len(self._entries[section]) - 1}]", model

    @property
    def actions(self) -> list[dict[str, Any]]:
        """The scenario's, and those that have been added."""
        return list(self._entries["actions"])

    def _checked(self, section: str, entry: dict[str, Any], model: type[Entry]) -> Entry:
        """What a driver does concerns no other entry and no equipment, and must be quick."""
        try:
            if issubclass(model, CabAction):
                action = model.model_validate(entry)
                if objection := cab_objection(self._scenario, action):
                    raise InputError(f"do: {objection}")
                return action
            entries = self._entries | {section: [*self._entries[section], entry]}
            scenario = checked_scenario(self._data | entries, "do")
            engineer(scenario)
        except ValidationError as error:
            problems = explain(error, model, entry)
        except ScenarioError as error:
            problems = list(error.problems)
        else:
            checked: Entry = getattr(scenario, section)[-1]
            return checked
        said = (each.message.replace("the file", "the entry") for each in problems)
        raise InputError("\n".join(f"do: {each}" for each in said))

    def _write(self) -> None:
        sections = (f"{key}:\n{''.join(lines)}" for key, lines in self._lines.items() if lines)
        write_whole(self._file, self._head + "".join(sections))


def _line(entry: dict[str, Any]) -> str:
    return yaml_text({"entries": [Row(entry)]}, exact=True).removeprefix("entries:\n")


def _data(model: Scenario | Entry) -> dict[str, Any]:
    return model.model_dump(mode="json", by_alias=True, exclude_defaults=True)
