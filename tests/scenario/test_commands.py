import json
import re
import sys
from collections import defaultdict

import jsonschema
import pytest
import yaml

from etcsim.cli.app import main
from etcsim.scenario.loading import load_scenario
from tests.scenario.samples import LINE, edited, written


@pytest.fixture
def etcsim(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["etcsim", *arguments])
        with pytest.raises(SystemExit) as exit_:
            main()
        return (exit_.value.code, *capsys.readouterr())

    return run


def test_check_passes_a_sound_file_and_refuses_a_bad_one(etcsim, tmp_path):
    written(tmp_path, LINE)
    summary = "line.yaml is valid: 6.0 km of track, 3 signals, 1 train\n"
    assert etcsim("check", "line.yaml") == (0, summary, "")
    code, out, err = etcsim("check", "line.yaml", "--set", "tracks.main.length_m=5000")
    assert (code, out) == (2, "")
    assert err == 'line.yaml:8: stop "Bern" is at 5500 m, but track "main" is only 5000 m long\n'


def test_check_warns_of_a_block_shorter_than_the_braking_distance(etcsim, tmp_path):
    written(tmp_path, edited(LINE, {"1500": "300"}))
    code, _, err = etcsim("check", "line.yaml", "--level", "1")
    assert code == 0
    assert err.startswith('line.yaml:7: warning: the block from signal "main-1" to "main-2" is 300')
    assert err.endswith('that "emu" needs to brake from 120 km/h (18 blocks are so short)\n')
    assert etcsim("check", "line.yaml", "--level", "3")[::2] == (0, "")


def test_init_writes_a_sound_scenario_and_overwrites_nothing(etcsim, tmp_path):
    assert etcsim("init")[0] == 0
    assert etcsim("check", "scenario.yaml")[::2] == (0, "")
    assert json.loads((tmp_path / "etcsim.schema.json").read_text())["title"] == "Scenario"
    written(tmp_path, "mine", "scenario.yaml")
    assert etcsim("init")[0] == 2
    assert (tmp_path / "scenario.yaml").read_text() == "mine"


def test_import_prints_the_scenario_and_lists_assumptions_apart(etcsim, tmp_path):
    written(tmp_path, "position_m,speed_kmh\n0,100\n4000,100\n", "line.csv")
    code, out, err = etcsim("import", "line.csv", "--level", "3")
    assert code == 0
    assert load_scenario(written(tmp_path, out)).tracks[0].levels[0].level == "3"
    assert "assumed: the line is level" in err


def test_import_overwrites_only_when_forced(etcsim, tmp_path):
    written(tmp_path, "position_m,speed_kmh\n0,100\n4000,100\n", "line.csv")
    mine = written(tmp_path, "mine")
    assert etcsim("import", "line.csv", "--out", "line.yaml")[0] == 2
    assert mine.read_text() == "mine"
    assert etcsim("import", "line.csv", "--out", "line.yaml", "--force")[0] == 0
    assert etcsim("check", "line.yaml")[0] == 0


def test_the_published_schema_is_current(etcsim, request):
    published = (request.config.rootpath / "docs/scenario.schema.json").read_text()
    assert etcsim("schema")[1] == published, "run: etcsim schema > docs/scenario.schema.json"


def test_the_schema_takes_every_example_and_refuses_a_misspelling(etcsim, request):
    validator = jsonschema.Draft202012Validator(json.loads(etcsim("schema")[1]))
    root = request.config.rootpath
    for path in (*root.glob("config/*.yaml"), root / "src/etcsim/scenario/starter.yaml"):
        validator.validate(yaml.safe_load(path.read_text(encoding="utf-8")))
    assert not validator.is_valid(yaml.safe_load(edited(LINE, {"every_m": "evry_m"})))


@pytest.fixture
def page(request):
    return (request.config.rootpath / "docs/scenario.md").read_text(encoding="utf-8")


@pytest.fixture
def defaults(etcsim):
    """Every key and kind of the format, with the defaults that it has anywhere."""
    schema, found = json.loads(etcsim("schema")[1]), defaultdict(list)
    del schema["properties"]["$schema"]
    for model in (schema, *schema["$defs"].values()):
        for key, about in model["properties"].items():
            found[key].append(about.get("default"))
            if key == "kind" and "const" in about:
                found[about["const"]] = []
    return dict(found)


def short_form(default):
    """A driver may be written as its kind, and one step of a factor as the factor."""
    if isinstance(default, dict):
        return default["kind"]
    return default[0]["k"] if isinstance(default, list) else default


def test_the_reference_names_every_key_and_kind(page, defaults, request):
    for other in ("commands", "driving", "level-3", "line", "scripting", "timetable"):
        page += (request.config.rootpath / f"docs/{other}.md").read_text(encoding="utf-8")
    assert [name for name in defaults if not re.search(rf"[`{{ ]{name}[`:]", page)] == []


def test_the_reference_lists_no_other_key_and_no_other_default(page, defaults):
    rows = re.findall(r"^\| (`[^|]*) \|([^|]*)\|", page, re.MULTILINE)
    assert len(rows) > 100
    for keys, default in rows:
        for key in re.findall("`(.*?)`", keys):
            assert key in defaults
            if defaults[key] and re.fullmatch(r" ([\d.]+|`[\w ]+`) ", default):
                assert yaml.safe_load(default.strip(" `")) in map(short_form, defaults[key]), key


def test_the_examples_in_the_docs_are_sound(etcsim, tmp_path, page, request):
    written(tmp_path, page.split("```yaml")[1].split("```")[0])
    assert etcsim("check", "line.yaml")[::2] == (0, "")
    page = (request.config.rootpath / "docs/import.md").read_text(encoding="utf-8")
    written(tmp_path, page.split("```csv")[1].split("```")[0], "line.csv")
    assert etcsim("import", "line.csv")[0] == 0
