"""What a planner reads from the report's pictures, measured on the page."""

import base64
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from etcsim.recording import Recording
from tests.browser.conftest import open_file
from tests.simulation import simulate

pytestmark = pytest.mark.browser

PATH = "#time-distance > svg [data-name='{}']"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("timetable")
    simulate(Path(__file__).with_name("timetable.yaml"), out)
    return out


@pytest.fixture
def report(page, folder):
    return open_file(page, folder / "report.html")


def reader(page):
    """Reads the shapes of a path in the diagram as (seconds, km), by the marks on its axes."""
    marks = page.eval_on_selector_all(
        "#time-distance > svg > g > text",
        "all => all.map(it => [it.textContent, +it.getAttribute('x'), it.getAttribute('y') - 4])",
    )
    times = [
        (x, int(t[:2]) * 3600 + int(t[3:]) * 60)
        for t, x, _ in marks
        if re.fullmatch(r"\d\d:\d\d", t)
    ]
    places = [(y, float(text)) for text, _, y in marks if re.fullmatch(r"[\d.]+", text)]

    def value(marks, pixel):
        (a, at_a), (b, at_b) = marks[0], marks[-1]
        return at_a + (float(pixel) - a) * (at_b - at_a) / (b - a)

    return lambda name: [
        [
            (value(times, x), value(places, y))
            for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", shape)
        ]
        for shape in page.get_attribute(PATH.format(name), "d").split("M")[1:]
    ]


def near(t_s, km):
    return pytest.approx(t_s, abs=2), pytest.approx(km, abs=0.02)


def drawn(page):
    return [it for it in ("IC", "Branch", "Down") if page.locator(PATH.format(it)).count()]


def test_the_diagram_runs_along_a_path_in_clock_time_with_booked_paths(report, folder):
    assert report.locator("#path option").all_inner_texts()[1:] == [
        f"{a} \N{EN DASH} {b}" for a, b in ("AB", "BA", "AK")
    ]
    assert report.inner_text("#trains tbody td >> nth=1") == "07:00:00"
    read = reader(report)
    [booked] = read("IC booked")
    assert (booked[0], booked[-1]) == (near(25_200, 0), near(25_440, 3.4))
    with Recording(folder) as recording:
        [(arrived_s,)] = recording.query("SELECT max(arrival_s) FROM calls WHERE train = 'IC'")
    assert read("IC")[0][-1][1] == pytest.approx(3.4, abs=0.02)
    assert read("IC")[0][-1][0] == pytest.approx(arrived_s, abs=10)
    # The other line is drawn from station to station, and the branch train up to its junction.
    assert [read("Down")[0][n][1] for n in (0, -1)] == pytest.approx([3.4, 0], abs=0.02)
    assert read("Branch")[0][-1][1] == pytest.approx(1.2, abs=0.03)
    report.select_option("#path", index=3)
    assert reader(report)("Branch")[0][-1][1] == pytest.approx(2.5, abs=0.02)


def test_trains_are_chosen_by_direction_and_coloured_by_category(report):
    colours = [report.get_attribute(PATH.format(it), "stroke") for it in drawn(report)]
    assert colours[0] == colours[2] != colours[1]
    report.select_option("#direction", "-1")
    assert drawn(report) == ["Down"]
    report.select_option("#direction", "1")
    assert drawn(report) == ["IC", "Branch"]
    report.locator("#time-distance").get_by_role("button", name="local").click()
    assert drawn(report) == ["IC"]


def test_a_stairway_has_the_recorded_blocking_times(report, folder):
    with Recording(folder) as recording:
        query = "SELECT from_s, to_s FROM blocking WHERE train = 'IC' AND section = 'J1'"
        [(from_s, to_s)] = recording.query(query)
    boxes = [(box[0], box[2]) for box in reader(report)("IC blocking")]
    assert (near(from_s, 1.17), near(to_s, 1.2)) in boxes


def test_in_moving_block_the_stairway_is_a_band_from_the_rear_to_the_authority(page, tmp_path):
    simulate(Path(__file__).with_name("timetable.yaml"), tmp_path, level=3)
    with Recording(tmp_path) as recording:
        query = "SELECT t_s, position_m FROM samples WHERE train = 'IC' AND track = 'U2'"
        t_s, front_m = next(row for row in recording.query(query) if row[1] > 1000)
    band = max(reader(open_file(page, tmp_path / "report.html"))("IC blocking"), key=len)
    assert near(t_s, 1.2 + (front_m - 200) / 1000) in band


def test_no_label_of_the_schematic_covers_a_track(report):
    covered = """() => [...document.querySelectorAll("#schematic svg text")].filter((text) => {
        const { x, y, width, height } = text.getBBox();
        return [...document.querySelectorAll("#schematic .track")].some((track) =>
            Array.from({ length: track.getTotalLength() / 2 })
                .map((_, i) => track.getPointAtLength(2 * i))
                .some((it) => it.x > x && it.x < x + width && it.y > y && it.y < y + height));
    }).map((text) => text.textContent)"""
    for _ in range(2):
        assert {"J1", "J2", "JX"} <= set(report.locator("#schematic svg text").all_text_contents())
        assert report.evaluate(covered) == []
        report.locator("#schematic svg").press("+")


@pytest.mark.parametrize("chart", ["time-distance", "speed", "schematic"])
def test_a_chart_is_saved_as_a_file_that_looks_the_same(report, chart, tmp_path):
    picture = report.locator(f"#{chart} svg[role=img]")
    with report.expect_download() as download:
        report.locator(f"#{chart}").get_by_role("button", name="Save as SVG").click()
    download.value.save_as(tmp_path / "saved.svg")
    picture.evaluate(
        """(it) => Object.assign(it.style, {
            position: "fixed", left: 0, top: 0, zIndex: 3000, background: "white",
            width: `${it.clientWidth}px`,
        })"""
    )
    shots = [picture.screenshot()]
    report.goto((tmp_path / "saved.svg").as_uri())
    inner = ElementTree.parse(tmp_path / "saved.svg").find("{*}svg[@role='img']")
    box = {key: float(inner.get(key, 0)) for key in ("x", "y", "width", "height")}
    shots.append(report.screenshot(clip=box))
    report.goto("about:blank")
    inked, different = report.evaluate(
        """async (shots) => {
            const [a, b] = await Promise.all(shots.map(async (shot) => {
                const image = Object.assign(new Image(), { src: `data:image/png;base64,${shot}` });
                await image.decode();
                const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
                pen.drawImage(image, 0, 0);
                return pen.getImageData(0, 0, image.width, image.height).data;
            }));
            const differs = (it, i) => Math.abs(it - b[i]) > 50;
            return [a.filter((it) => it < 200).length, a.filter(differs).length];
        }""",
        [base64.b64encode(shot).decode() for shot in shots],
    )
    assert different < inked / 50
