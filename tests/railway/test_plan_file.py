"""`etcsim plan` writes a scenario that gives the same plan, and an edit of it is checked."""

import pytest
import yaml
from typer.testing import CliRunner

from etcsim.cli.app import build_app
from etcsim.errors import InputError
from etcsim.railway.engineering import engineer
from etcsim.railway.engineering.writing_out import plan_text
from etcsim.railway.geometry import Lie
from etcsim.railway.loading import plan_of
from etcsim.scenario import Scenario
from etcsim.scenario.loading import ScenarioFile, load_scenario
from etcsim.scenario.reading.document import parse
from etcsim.studies.fuzzing.generator import random_scenario
from tests.integration.railway.runs import Run
from tests.railway.layouts import odd_network, passing_loop, plain_line
from tests.railway.test_directions import double_track
from tests.simulation import CONFIG, simulate

EXAMPLES = sorted(CONFIG.rglob("*.yaml"))


def loaded(text, *, level=None, settings=(), warn=lambda _: None):
    return plan_of(ScenarioFile(parse(text, "plan.yaml"), level, None, settings), warn)


def planned(document):
    return plan_text(Scenario.model_validate(document))


def edited(document, *changes):
    """The plan of a scenario, with each (old, new) replaced in the one place where it stands."""
    text = planned(document)
    for old, new in changes:
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


def without(text, *words):
    return "".join(line for line in text.splitlines(True) if not any(w in line for w in words))


def contents(plan):
    """All that a run depends on, in its order."""
    mappings = (plan.signals, plan.sections, plan.routes, plan.routes_from, plan.groups)
    left = {
        "tracks": True,
        "routes": True,
        "engineering": {"add_signals", "add_balise_groups", "nid_rbc"},
    }
    return (
        [list(each.items()) for each in (*mappings, plan.rbcs, plan.trains)],
        [plan.border_marks.on_track(track) for track in plan.network.lengths_m],
        [plan.network.barred, plan.starts],
        [mission.network.barred for train in plan.trains.values() for mission in train.missions],
        [(t.speeds, t.gradients, t.levels, t.stops) for t in plan.tracks],
        plan.scenario.model_dump(exclude=left | {"trains": {"__all__": {"nid_engine"}}}),
    )


def check_round_trip(scenario):
    text = plan_text(scenario)
    again = loaded(text)
    assert contents(again) == contents(engineer(scenario))
    assert plan_text(again.scenario) == text


@pytest.mark.parametrize("file", EXAMPLES, ids=lambda file: file.stem)
def test_the_plan_of_an_example_reads_back_the_same_and_plans_to_itself(file):
    check_round_trip(load_scenario(file))


@pytest.mark.parametrize("seed", range(6))
def test_so_does_that_of_a_random_railway(seed):
    check_round_trip(Scenario.model_validate(random_scenario(seed)))
    check_round_trip(Scenario.model_validate(odd_network(seed)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "level"), [("crossing", 1), ("terminus", 3), ("transitions", None)]
)
def test_a_plan_runs_with_the_digest_of_its_source(name, level, tmp_path):
    source, file = CONFIG / f"{name}.yaml", tmp_path / "plan.yaml"
    words = ["plan", str(source), "--out", str(file), *(["--level", str(level)] if level else [])]
    assert CliRunner().invoke(build_app(), words).exit_code == 0
    assert (
        simulate(file, tmp_path / "a").digest
        == simulate(source, tmp_path / "b", level=level).digest
    )


def test_names_that_are_too_long_together_still_make_a_route():
    signals = [{"id": letter * 100, "at_m": at_m} for letter, at_m in (("a", 1000), ("b", 3000))]
    check_round_trip(Scenario.model_validate(plain_line(track_keys={"signals": signals})))


def test_a_file_that_is_there_is_not_replaced(tmp_path):
    (file := tmp_path / "plan.yaml").write_text("mine")
    result = CliRunner().invoke(
        build_app(), ["plan", str(CONFIG / "line.yaml"), "--out", str(file)]
    )
    assert "the file exists" in str(result.exception)
    assert file.read_text() == "mine"


def test_a_row_of_the_table_says_all_about_its_route():
    rows = {row["id"]: row for row in yaml.safe_load(planned(passing_loop()))["routes"]}
    assert rows["A>N2"] == {
        "id": "A>N2",
        "entry": "A",
        "exit": "N2",
        "points": {"W1": "reverse"},
        "sections": ["west/2", "west/3", "W1", "loop/1", "loop/2", "loop/3"],
        "overlap": ["loop/4"],
    }


def test_a_moved_signal_takes_its_section_boundaries_along():
    plan = loaded(edited(plain_line(level=2), ("{id: S2, at_m: 2200", "{id: S2, at_m: 2550")))
    assert plan.routes["S1>S2"].path.length_m == 1550
    (overlap,) = plan.routes["S1>S2"].overlap_sections
    assert plan.sections[overlap].stretches[0][1:3] == (2550, 2650)


def test_a_setting_changes_a_plan_as_an_edit_does():
    settings = ["tracks.main.signals.S2.overlap_m=35", "engineering.overlap_m=400"]
    plan = loaded(planned(plain_line()), settings=settings)
    assert [signal.overlap.length_m for signal in plan.signals.values()] == [100, 35, 100, 100]


def test_a_plan_keeps_to_the_level_that_it_was_made_for():
    text = planned(plain_line(level=2))
    assert contents(loaded(text, level=2)) == contents(loaded(text))
    with pytest.raises(InputError, match="use `etcsim plan --level 1`"):
        loaded(text, level=1)


def test_engineering_adds_to_a_plan_only_what_it_lacks():
    text = planned(passing_loop(["W", "E"], ["E", "W"], engineering={"infill_m": [300]}))
    again = loaded(
        without(text, "{id: N1, at_m: 530"), settings=["engineering.add_balise_groups=true"]
    )
    assert again.groups.keys() == loaded(text).groups.keys()


def test_a_plan_is_engineered_further_for_a_train_in_a_new_direction():
    document = yaml.safe_load(planned(passing_loop(signals=False)))
    document["trains"].append({"id": "back", "stock": "emu", "stops": ["E", "W"]})
    with pytest.raises(InputError, match='train "back" sets off from stop "E" with no signal'):
        loaded(yaml.safe_dump(document))
    del document["routes"], document["engineering"]
    for track in document["tracks"]:
        del track["sections"]
    both_ways = engineer(
        Scenario.model_validate(passing_loop(["W", "E"], ["E", "W"], signals=False))
    )
    assert loaded(yaml.safe_dump(document)).routes.keys() == both_ways.routes.keys()


@pytest.mark.slow
def test_an_edited_plan_is_run_as_it_stands(tmp_path):
    """The straight way is taken out of the table, and an overlap is cut short."""
    document = passing_loop(level=2, engineering={"overlap_m": 200})
    text = edited(
        document, ("{id: N2, at_m: 550, overlap_m: 120", "{id: N2, at_m: 550, overlap_m: 45")
    )
    run = Run(yaml.safe_load(without(text, "entry: N1", "exit: N1")), tmp_path)
    assert run.plan.signals["N2"].overlap.length_m == 45
    assert max(run.values("speed_kmh", track="loop")) > 30
    assert run.interventions() == (0, 0, 0)


@pytest.mark.slow
def test_a_table_is_written_by_hand_and_the_first_route_is_preferred(tmp_path):
    routes = [
        {"entry": "A", "exit": "N2", "points": {"W1": "reverse"}},
        {"entry": "A", "exit": "N1", "points": {"W1": "normal"}},
        {"id": "out of the loop", "entry": "N2", "points": {"W2": "reverse"}},
        {"entry": "N1", "points": {"W2": "normal"}},
    ]
    run = Run(passing_loop(routes=routes, engineering={"add_signals": False}), tmp_path)
    assert [*run.plan.routes] == ["A>N2", "A>N1", "out of the loop", "N1>east.end", "[W]>A"]
    assert run.values("speed_kmh", track="loop")


def test_flank_protection_is_written_out_and_may_be_changed():
    document = double_track(["Au", "Bu"])
    assert loaded(planned(document)).routes["u0>u1"].flank == (("P2", Lie.NORMAL, "P1"),)
    warnings = []
    plan = loaded(
        edited(document, ("[{points: P2, lie: normal, protects: P1}]", "[]")), warn=warnings.append
    )
    assert plan.routes["u0>u1"].flank == ()
    assert any('route "u0>u1" is not protected at "P1"' in each for each in warnings)


LOOP = passing_loop(["W", "E"], ["E", "W"])
LOOP_2 = passing_loop(["W", "L", "E"], level=2)
BORDER = plain_line(
    track_keys={"levels": [{"from_m": 0, "level": 1}, {"from_m": 4000, "level": 2}]}
)
A_N2 = "entry: A, exit: N2, points: {W1: reverse}"
FLANK = "{points: P2, lie: normal, protects: P1}"


@pytest.mark.parametrize(
    ("document", "old", "new", "on_line", "words"),
    [
        (
            LOOP,
            A_N2,
            A_N2.replace("reverse", "normal"),
            "A>N2",
            '"A>N2" does not reach signal "N2": from signal "A" its points lead to signal "N1"',
        ),
        (LOOP, A_N2, "entry: A, exit: N2", "A>N2", 'runs over points "W1", but does not list them'),
        (
            LOOP,
            A_N2,
            A_N2.replace("}", ", W2: normal}"),
            "A>N2",
            'lists points "W2", which are not on it',
        ),
        (LOOP, A_N2, A_N2.replace("N2", "N22"), "A>N2", 'unknown signal "N22"; did you mean "N2"?'),
        (
            LOOP,
            "entry: N2, points: {W2: reverse}",
            "entry: N2, points: {W2: normal}",
            "N2>east.end",
            'has points "W2" set against it',
        ),
        (
            LOOP,
            "W1, loop/1, loop/2",
            "W1, loop/2",
            "A>N2",
            'route "A>N2" is not covered: from 30 m on track "loop"',
        ),
        (
            LOOP,
            "W1, loop/1, loop/2",
            "W1, loop/1, east/1, loop/2",
            "A>N2",
            'has "east/1" in sections',
        ),
        (LOOP, "overlap: [loop/4]", "overlap: []", "A>N2", 'its overlap lies in section "loop/4"'),
        (LOOP, "id: A>N2", "id: A>N1", "exit: N2", 'route "A>N1" is defined twice'),
        (
            plain_line(),
            "entry: S1, exit: S2",
            "entry: S1, exit: S3",
            "S1>S2",
            'the track leads to signal "S2", where a route must end',
        ),
        (
            LOOP,
            "entry: N2,",
            None,
            "A>N2",
            'a gap after route "A>N2": no route leads on from signal "N2" to stop "E"',
        ),
        (LOOP_2, "exit: N2,", None, "routes:", 'no route leads on from signal "A" to stop "L"'),
        (
            double_track(["Au", "Bu"]),
            FLANK,
            FLANK.replace("normal", "reverse"),
            "u0>u1",
            "leads trains towards it",
        ),
        (
            double_track(["Au", "Bu"]),
            FLANK,
            FLANK.replace("P2", "P1"),
            "u0>u1",
            "but runs over them",
        ),
        (
            double_track(["Au", "Bu"]),
            FLANK,
            FLANK.replace("P1", "P4"),
            "u0>u1",
            '"P4", which is not on it',
        ),
        (
            LOOP,
            "{id: N2, at_m: 550, overlap_m: 100",
            "{id: N2, at_m: 550, overlap_m: 160",
            "overlap_m: 160",
            'runs past "W2"',
        ),
        (
            LOOP_2,
            "{id: loop/4, from_signal: N2}",
            "{id: loop/4, from_m: 500}",
            "id: N2, at_m: 550",
            'signal "N2" stands within section "loop/4"',
        ),
        (
            LOOP_2,
            "{id: loop/4, from_signal: N2}",
            "{id: loop/4, from_m: 660}",
            "loop/4, from",
            'section "loop/4" has no length',
        ),
        (
            LOOP_2,
            "{id: loop/4, from_signal: N2}",
            "{id: loop/1, from_signal: N2}",
            "from_signal: N2",
            "is defined twice",
        ),
        (
            LOOP_2,
            "{id: west/1, from_m: 0}",
            "{id: west/1, from_m: 50}",
            "west/1, from",
            'no section covers track "west" from 0 to 50 m',
        ),
        (
            LOOP_2,
            "{id: W1, from_m: 2970}",
            None,
            "west/3, from",
            'touches "W1", which needs a section of its own name',
        ),
        (
            LOOP_2,
            "{id: west/1, from_m: 0}",
            "{id: west/1, from_m: 0, moving_block: true}",
            "west/1, from",
            "not all of it is in Level 3",
        ),
        (
            plain_line(),
            "{id: S2, at_m: 2200",
            "{id: S2, at_m: 2500",
            "id: S2, at_m: 2180",
            'last balise 314 m in rear of signal "S2"',
        ),
        (
            plain_line(),
            "{id: S2, at_m: 2200",
            "{id: S2, at_m: 2100",
            "id: S2, at_m: 2180",
            'is for signal "S2", but the next is "S3"',
        ),
        (
            plain_line(),
            "{id: S2, at_m: 2180",
            None,
            "id: S2, at_m: 2200",
            'signal "S2" is in Level 1, but no group',
        ),
        (
            plain_line(),
            "{id: S2, at_m: 2180, balises: 3",
            "{id: S2, at_m: 2180, balises: 2",
            "at_m: 2180",
            "needs 3 balises",
        ),
        (
            plain_line(),
            "A:start",
            None,
            "id: T1",
            'no group has the duty "start" with an authority',
        ),
        (
            BORDER,
            "purpose: border, border: main@4000",
            "purpose: border, border: main@400",
            "purpose: border",
            'unknown border "main@400"',
        ),
        (BORDER, "at_m: 4000,", "at_m: 3700,", "at_m: 3700", "do not read the order within 150 m"),
        (
            BORDER,
            "border: main@4000",
            None,
            "levels:",
            'no balise group has the duty "border" for "main@4000"',
        ),
    ],
)
def test_a_mistake_in_a_plan_is_refused_at_its_line(document, old, new, on_line, words):
    """With nothing new, the lines that hold the old are deleted."""
    text = without(planned(document), old) if new is None else edited(document, (old, new))
    with pytest.raises(InputError) as refusal:
        loaded(text)
    where, message = str(refusal.value).splitlines()[0].split(": ", 1)
    assert words in message
    assert on_line in text.splitlines()[int(where.removeprefix("plan.yaml:")) - 1]


def test_with_added_signals_off_the_file_s_own_must_do():
    off = {"add_signals": False}
    assert len(loaded(yaml.safe_dump(passing_loop(engineering=off))).signals) == 6
    with pytest.raises(InputError, match='with no signal between it and "W1"'):
        loaded(yaml.safe_dump(passing_loop(signals=False, engineering=off)))
