"""`etcsim curves`, as a user runs it."""

import copy
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from etcsim.cli.app import main
from tests.braking.calculator import solve

EXAMPLE = Path(__file__).parents[3] / "docs" / "examples" / "braking-case.yaml"
CASE = {
    "train": {
        "type": "lambda",
        "brake_position": "passenger_p",
        "brake_percentage": 120,
        "length_m": 300,
        "t_traction_cut_off_s": 2,
    },
    "national_values": {},
    "track": {"line_speed_kmh": 142, "gradients": [{"from_m": 0, "gradient_permille": -6}]},
    "target": {
        "type": "eoa_svl",
        "location_m": 1000,
        "speed_kmh": 0,
        "svl_location_m": 1150,
        "release_speed_kmh": 25,
    },
    "odometry": {"position_inaccuracy_m": 9, "acceleration_ms2": 0},
}
TO_62_KMH = {"type": "loa_mrsp", "speed_kmh": 62}
GUIDED = {
    "national_values": {"Q_NVGUIPERM": True},
    "train": {"normal_service_brake": [{"from_kmh": 0, "a_ms2": 0.4, "kn_minus": 3}]},
}


def changed(**sections):
    case = copy.deepcopy(CASE)
    for name, values in sections.items():
        case[name] = case.get(name, {}) | values if isinstance(values, dict) else values
    return case


@pytest.fixture
def curves(tmp_path, monkeypatch, capsys):
    """Runs the command on a case, and returns its exit code, output and messages."""
    monkeypatch.chdir(tmp_path)

    def run(case, *options):
        text = case if isinstance(case, str) else json.dumps(case, indent=1)
        Path("case.json").write_text(text)
        monkeypatch.setattr("sys.argv", ["etcsim", "curves", "case.json", *options])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"target": TO_62_KMH},
        {"odometry": {"acceleration_ms2": 0.6}},
        GUIDED,
        GUIDED | {"target": TO_62_KMH},
    ],
)
def test_json_gives_the_calculators_figures_every_5_kmh(curves, changes):
    case = changed(**changes)
    code, output, messages = curves(case, "--json")
    assert (code, messages) == (0, "")
    printed = json.loads(output)
    speeds = [62, *range(65, 141, 5), 142] if "target" in changes else [*range(0, 141, 5), 142]
    limits, points = solve(case, speeds)
    for row, expected in zip(printed["limits"], limits, strict=True):
        assert {key: row[key] for key in expected} == pytest.approx(expected, abs=0.01)
    assert printed["points"] == pytest.approx(points, abs=0.01)


def test_only_the_speeds_of_expected_are_used(curves):
    case = changed(target=TO_62_KMH, expected=[{"speed_kmh": 80.5, "ebd_m": 1}, {"speed_kmh": 40}])
    above, below = json.loads(curves(case, "--json")[1])["limits"]
    assert above["ebd_m"] == pytest.approx(solve(case, [80.5])[0][0]["ebd_m"], abs=0.01)
    assert below == {"speed_kmh": 40}


def test_the_example_prints_a_table(curves):
    code, output, _ = curves(EXAMPLE.read_text())
    lines = output.splitlines()
    assert code == 0
    assert lines[2].split() == ["km/h", "EBD", "SBD", "EBI", "SBI1", "SBI2", "W", "P", "I"]
    assert lines[3].split()[:3] == ["0.0", "-200.0", "0.0"]
    assert "Emergency brake build-up time: 5.02 s" in lines


@pytest.mark.parametrize("target", [{}, TO_62_KMH, {"release_speed_kmh": None}])
def test_a_picture_shows_every_limit(curves, target):
    assert curves(changed(target=target, name="A <b> & c"), "--plot", "chart.svg")[0] == 0
    texts = {element.text for element in ElementTree.parse("chart.svg").iter()}
    assert texts >= {"A <b> & c", "EBD", "EBI", "SBI", "Warning", "Permitted", "Indication"}
    assert ("Release speed" in texts) == (not target)


def test_a_page_needs_no_network(curves):
    code, output, _ = curves(CASE, "--plot", "chart.html", "--json")
    page = Path("chart.html").read_text()
    assert (code, set(json.loads(output))) == (0, {"limits", "points"})
    assert ">Permitted: 0.0 km/h at " in page
    assert "<script" not in page


@pytest.mark.parametrize(
    ("name", "cause"), [("chart.png", "HTML or SVG"), ("no/chart.svg", "cannot be written")]
)
def test_a_plot_that_cannot_be_written_is_refused(curves, name, cause):
    code, output, message = curves(CASE, "--plot", name)
    assert (code, output) == (2, "")
    assert cause in message


def slopes(*steps):
    return {"gradients": [{"from_m": m, "gradient_permille": permille} for m, permille in steps]}


@pytest.mark.parametrize(
    ("changes", "key", "cause"),
    [
        ({"train": {"brake_percentage": 20}}, "brake_percentage", "outside the conversion model"),
        ({"train": {"length_m": 950}}, "train", "length of 950 m is outside the conversion"),
        ({"track": {"line_speed_kmh": 220}}, "train", "220 km/h is outside the conversion"),
        ({"train": {"type": "gamma"}}, "train", "a gamma train needs emergency_brake"),
        ({"train": {"length_m": float("nan")}}, "length_m", "number"),
        ({"train": {"lenght_m": 5}}, "lenght_m", 'did you mean "length_m"'),
        ({"track": slopes((0, 0), (1, -70))}, "gradients", "-70 per mille cancels"),
        ({"track": slopes((0, 0), (900, -70), (910, 0))}, "gradients", "-70 per mille cancels"),
        (
            {"track": slopes((0, 0), (1010, -70)), "target": TO_62_KMH},
            "gradients",
            "-70 per mille cancels",
        ),
        ({"track": slopes((0, -254))}, "gradients", "-254 per mille cancels"),
        ({"track": slopes((0, -55))}, "gradients", "brake above 131 km/h"),
        ({"target": {"svl_location_m": 990}}, "target", "in rear of the end of authority"),
        ({"target": {"speed_kmh": 40}}, "target", "use type loa_mrsp"),
        ({"target": TO_62_KMH | {"speed_kmh": 150}}, "speed_kmh", "needs no braking"),
        ({"target": {"release_speed_kmh": "on_board"}}, "release_speed_kmh", "reference_balise_m"),
        ({"fixed_values": {"t_driver_s": 3}}, "t_driver_s", "fixed at 4"),
        ({"national_values": {"M_NVEBCL": 0.95}}, "M_NVEBCL", "expected 0.5, 0.9"),
        (
            {"national_values": {"M_NVKVINT": [{"from_kmh": 0, "k_a": 0.9, "k_b": 0.8}]}},
            "M_NVKVINT",
            "need A_NVP12",
        ),
    ],
)
def test_bad_input_names_the_line_and_the_cause(curves, changes, key, cause):
    code, output, message = curves(changed(**changes), "--json")
    name, line, _ = message.split(":", 2)
    assert (code, output, name) == (2, "", "case.json")
    assert f'"{key}"' in Path(name).read_text().splitlines()[int(line) - 1]
    assert cause in message


@pytest.mark.parametrize("text", ["", "[1, 2]", '{"train": ', "tracks: []"])
def test_a_file_that_is_no_case_is_refused(curves, text):
    code, _, message = curves(text)
    assert (code, message[:10]) == (2, "case.json:")


def test_guidance_without_a_normal_service_brake_gets_a_warning(curves):
    code, _, message = curves(changed(national_values={"Q_NVGUIPERM": True}))
    assert code == 0
    assert "warning: there is no guidance curve" in message


def test_srs_3_6_0_has_an_earlier_indication_and_a_perturbation_location(curves):
    case = changed()
    code, output, _ = curves(case, "--json", "--baseline", "3.6.0", "--plot", "chart.svg")
    (row,), _ = solve(case | {"national_values": {"srs": "3.6.0"}}, [142])
    result = json.loads(output)
    assert code == 0 and "pre_indication_m" not in result["points"]
    assert result["limits"][-1]["indication_m"] == pytest.approx(row["indication_m"], abs=0.05)
    assert result["points"]["perturbation_m"] == pytest.approx(row["indication_m"], abs=0.05)
    assert "Perturbation" in Path("chart.svg").read_text()
