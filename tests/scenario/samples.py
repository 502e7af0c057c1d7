"""A small scenario, and ways to load, import and refuse text."""

import codecs
import unicodedata

import pytest

from etcsim.errors import InputError
from etcsim.importing.conversion import import_scenario
from etcsim.railway.loading import plan_of
from etcsim.scenario.loading import ScenarioFile, load_scenario
from etcsim.scenario.reading.document import parse

LINE = """\
format: 1
name: Zürich–Chur
tracks:
  - id: main
    length_m: 6000
    speeds: [{from_m: 0, kmh: 120}]
    signals: {every_m: 1500}
    stops: [{id: A, at_m: 400}, {id: Bern, at_m: 5500}]
rolling_stock:
  emu:
    length_m: 150
    mass_t: 280
    max_speed_kmh: 160
    traction: {max_force_kn: 250, max_power_kw: 4000}
    brakes: {model: lambda, percent: 150}
trains:
  - {id: IC1, stock: emu, depart_s: 0, stops: [A, Bern]}
"""  # noqa: RUF001

SAVED_AS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-le"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "accents apart": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-break spaces": lambda text: text.replace(": ", ":\xa0").encode(),
    "blank lines first": lambda text: f"\n\n{text}".encode(),
}


def edited(text, changes):
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    return text


def written(folder, content, name="line.yaml"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def load(folder, content, **options):
    return load_scenario(written(folder, content), warn=lambda _: None, **options)


def refusal(action, folder, content, **options):
    """The lines of the error, with the folder taken out of file names."""
    with pytest.raises(InputError) as caught:
        action(folder, content, **options)
    return str(caught.value).replace(f"{folder}/", "").splitlines()


def import_path(path, **options):
    """The scenario that a file becomes, having passed `check`; and the notes on it."""
    imported = import_scenario(path, warn=lambda _: None, **options)
    plan = plan_of(ScenarioFile(parse(imported.text, "imported.yaml")), lambda _: None)
    return plan.scenario, "\n".join(imported.notes)


def imported(folder, content, **options):
    return import_path(written(folder, content, "source"), **options)


def speeds(track):
    return [(step.from_m, step.kmh) for step in track.speeds]


def gradients(track):
    return [(step.from_m, step.permille) for step in track.gradients]


def stops(track):
    return {stop.id: stop.at_m for stop in track.stops}
