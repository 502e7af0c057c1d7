import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from etcsim.language.inspection import inspect_message
from etcsim.recording import Recording, read_summary
from etcsim.views.report.reports import write_comparison, write_report
from tests.browser.conftest import JUNCTION, RECKLESS, assert_names_are_text, open_file
from tests.integration.verdict import careless_rbcs
from tests.railway import layouts
from tests.recorder.bench import Bench, railway
from tests.simulation import simulate
from tests.views.report.crowd import crowd

pytestmark = pytest.mark.browser


@pytest.fixture
def report(page, junction):
    return open_file(page, junction.path.with_name("report.html"))


def cells(page, row):
    return page.locator("#trains tbody tr").nth(row).locator("td").all_inner_texts()


def axis(page, chart):
    """The values along a chart's horizontal axis."""
    texts = page.locator(f"{chart} > svg text:not([class])").all_text_contents()
    return [float(it.replace(",", "")) for it in texts if re.fullmatch(r"[\d,.]+", it)]


def test_the_verdict_and_the_trains_come_first_with_names_as_text(report, junction):
    summary = read_summary(junction.path.parent)
    assert report.inner_text("h1") == '<script>alert("name")</script>'
    heading = f"No violation, but {RECKLESS} did not arrive; 1 expectation not met"
    assert report.inner_text(".verdict h2") == heading
    assert f"Not met: {RECKLESS}, trips: 0; it had 1" in report.inner_text(".verdict")
    first = summary.trains[0]
    times = (first.departed_s, first.arrived_s, first.running_s, first.delay_s)
    times += (sum(loss.lost_s for loss in first.losses),)
    assert cells(report, 0)[:9] == ["RB1", *(f"{it:.1f}" for it in times), "0", "0", "0"]
    assert cells(report, 1)[0] == RECKLESS
    assert_names_are_text(report)

    report.get_by_role("button", name="Trips").click()
    assert cells(report, 0)[0] == RECKLESS

    assert report.locator("#schematic .signal").count() == len(junction.layout.signals)
    assert report.locator("#schematic svg .group").count() == len(junction.layout.groups)
    assert "Points P1" in report.text_content("#schematic .points")
    assert "RBC <b>central" in report.text_content("#schematic .area")


def test_the_cause_of_a_trip_is_one_click_away(report, junction):
    [trip] = junction.events("trip")
    report.locator("#trains [data-kind=trip]").press("Enter")
    expect(report.locator("#cause")).to_be_in_viewport()
    assert report.inner_text("#cause b") == (
        f"{trip.t_s:.1f} s, {RECKLESS}: tripped at {trip.detail['position_m']:,.0f} m on"
        f" <i>approach: {trip.detail['cause']} (4.6.3 [16])"
    )
    assert "reckless_driver begins" in report.inner_text("#cause")
    assert report.input_value("#train") == RECKLESS
    assert report.locator("#speed [data-spell=TR]").count() == 1
    assert "tripped" in report.inner_text("#sequence .marked")
    assert report.locator("#schematic .train").count() == 2
    assert_names_are_text(report)


def test_the_speed_chart_tells_the_recorded_values(report, junction):
    report.select_option("#train", "RB1")
    for name in ("MRSP", "intervention", "warning", "permitted", "speed"):
        assert report.get_attribute(f"#speed > svg [data-name={name}]", "d")
    report.hover("#speed > svg", position={"x": 300, "y": 100})
    speed, when, state, *limits = report.inner_text("#speed .tip").splitlines()
    columns = "speed_kmh, permitted_kmh, warning_kmh, intervention_kmh, mrsp_kmh, position_m"
    query = f"SELECT {columns} FROM samples WHERE train = 'RB1' AND t_s = ?"
    [(*speeds, position_m)] = junction.query(query, int(when.split()[0]))
    assert [float(it.split()[1]) for it in (speed, *limits)] == pytest.approx(speeds, abs=0.051)
    assert float(when.split()[2].replace(",", "")) == pytest.approx(position_m, abs=0.51)
    assert state == "FS in Level 2"
    assert speeds[1] < speeds[2] < speeds[3]


def test_the_time_distance_diagram_is_used_by_mouse_and_keyboard(report):
    diagram = report.locator("#time-distance > svg")
    for name in ("RB1", "RB1 authority", "section occupied", "trip"):
        assert diagram.locator(f"[data-name='{name}']").get_attribute("d")
    whole = axis(report, "#time-distance")
    diagram.press("+")
    closer = axis(report, "#time-distance")
    assert whole[0] < closer[0] < closer[-1] < whole[-1]
    diagram.press("Escape")
    assert axis(report, "#time-distance") == whole

    diagram.scroll_into_view_if_needed()
    mark = diagram.locator("[data-name=trip]").bounding_box()
    x, y = mark["x"] + mark["width"] / 2, mark["y"] + mark["height"] / 2
    report.mouse.move(x - 80, y - 60)
    report.mouse.down()
    report.mouse.move(x + 80, y + 30)
    report.mouse.up()
    assert axis(report, "#time-distance")[-1] - axis(report, "#time-distance")[0] < whole[-1] / 4
    diagram.locator("[data-name=trip]").click()
    expect(report.locator("#cause b")).to_contain_text("tripped")

    report.locator("#time-distance").get_by_role("button", name="section occupied").click()
    assert diagram.locator("[data-name='section occupied']").count() == 0


def test_messages_are_filtered_by_train_and_time_and_open_to_their_fields(report, junction):
    report.select_option("#sequence-train", "RB1")
    for name, t_s in (("from", 10), ("to", 60)):
        report.fill(f"#sequence-{name}", str(t_s))
        report.press(f"#sequence-{name}", "Enter")
    messages = junction.query(
        "SELECT data FROM messages WHERE 'RB1' IN (sender, receiver) AND t_s BETWEEN 10 AND 60"
    )
    assert report.locator(".arrow").count() == len(messages)
    report.locator(".arrow", has_text="3: Movement authority").first.press("Enter")
    data = next(data for (data,) in messages if data[0] == 3)
    length = report.locator("#fields tr", has_text="L_ENDSECTION").locator("td").nth(1)
    assert length.inner_text() == str(inspect_message(data)["L_ENDSECTION"])
    report.uncheck("#sequence-routine")
    assert report.locator(".arrow", has_text="position report").count() == 0
    assert report.locator(".arrow").count() > 0


def test_a_violation_is_explained_in_a_run_that_broke_off(page, tmp_path):
    bench = Bench(railway(trains="ABC"), tmp_path)
    bench.train("A", 2000).drive(20, 0)
    bench.train("B", 1795).drive(20, 36)
    bench.finish(complete=False)
    with Recording(tmp_path) as recording:
        write_report(recording, tmp_path / "report.html")
    open_file(page, tmp_path / "report.html")
    assert page.inner_text(".verdict h2") == "Not safe: 1 violation"
    assert "Incomplete" in page.inner_text(".verdict")
    page.get_by_role("button", name="Collision at 10.5 s").click()
    expect(page.locator("#cause")).to_contain_text("at 1,900 m: B ran into the rear of A")
    page.select_option("#train", "C")
    assert "C never entered the network" in page.text_content("#speed")


def test_a_violation_leads_to_its_place_its_time_and_the_message_to_blame(page, tmp_path):
    """The train passes the signal minutes after it was given the authority to do so."""
    scenario = Path(careless_rbcs.__file__).with_name("signal-at-stop.yaml")
    options = {"cores": {"rbc": careless_rbcs.Greedy}, "settings": ["max_duration_s=180"]}
    _, passed = simulate(scenario, tmp_path, **options).violations
    open_file(page, tmp_path / "report.html")
    assert page.inner_text(".verdict h2") == "Not safe: 2 violations; T1 did not arrive"
    assert 'At fault: RBC "rbc". Rule: ' in page.locator(".verdict li").first.inner_text()

    page.get_by_role("button", name="Danger point passed at").click()
    expect(page.locator("#cause")).to_be_in_viewport()
    assert f"{passed.t_s:.1f} s, T1: safety violation at 4,600 m" in page.inner_text("#cause b")
    assert passed.rule in page.inner_text("#cause")
    assert page.inner_text("#line-time") == f"at {passed.t_s:.1f} s"
    assert "signal main-3" in page.text_content("#schematic .mark")

    page.locator("#cause button", has_text="Movement authority").click()
    expect(page.locator("#fields")).to_be_in_viewport()
    expect(page.locator("#sequence [aria-current]")).to_be_in_viewport()
    assert page.inner_text("#sequence [aria-current]") == "3: Movement authority"
    assert re.search(r"L_ENDSECTION\s+11490", page.inner_text("#fields"))


def test_a_run_that_broke_off_before_any_train_entered_still_opens(page, replay, tmp_path):
    Bench(railway(), tmp_path).core().finish(0, complete=False)
    with Recording(tmp_path) as recording:
        write_report(recording, tmp_path / "report.html")
    open_file(page, tmp_path / "report.html")
    assert page.inner_text(".verdict h2") == "No violation so far"
    assert replay(recording.path).inner_text("#state") == "Replay, incomplete"


def test_two_runs_side_by_side(page, junction, tmp_path):
    summary = simulate(JUNCTION, tmp_path, level=3)
    with Recording(tmp_path) as other:
        write_comparison(junction, other, tmp_path / "both.html")
    open_file(page, tmp_path / "both.html")
    assert "First difference, at" in page.inner_text("#difference")
    a, b = read_summary(junction.path.parent).trains[0].arrived_s, summary.trains[0].arrived_s
    assert cells(page, 0)[:4] == ["RB1", f"{a:.1f}", f"{b:.1f}", f"{b - a:+.1f}"]
    page.locator("#trains button").nth(1).click()
    assert page.input_value("#train") == RECKLESS
    assert page.locator("#speed > svg [data-name$=': speed']").count() == 2
    assert_names_are_text(page)


def test_a_thousand_trains_fit_and_the_report_says_what_it_thinned(page, tmp_path):
    with Recording(crowd(tmp_path, trains=1000)) as recording:
        write_report(recording, tmp_path / "report.html")
        [(samples,)] = recording.query("SELECT count(*) FROM samples")
    assert (tmp_path / "report.html").stat().st_size < 25_000_000
    open_file(page, tmp_path / "report.html")
    assert samples > 590_000
    assert f"of {samples:,} samples" in page.inner_text("#thinned")
    assert "The sequence chart holds" in page.inner_text("#thinned")
    assert page.locator("#trains tbody tr").count() == 1000
    page.select_option("#train", "T1000")
    assert page.get_attribute("#time-distance > svg [data-name=T1000]", "d")
    assert "etcsim report DIR --train T1000" in page.inner_text("#sequence-missing")
    page.locator("#time-distance").get_by_role("button", name="Show all").click()
    assert page.get_attribute("#time-distance > svg [data-name='other trains']", "d")


def test_a_scenario_with_coordinates_gets_a_map_with_its_attribution(page, report, tmp_path):
    expect(report.locator("#map-view")).to_be_hidden()
    corner = [[0, 0], [0, 0.009], [0.009, 0.009]]
    main = layouts.track("main", 2000, stops={"A": 300, "B": 1500}, coordinates=corner)
    simulate(layouts.scenario([main], ["A", "B"], attribution="© <b>Mappers</b>"), tmp_path)
    open_file(page, tmp_path / "report.html")
    assert page.inner_text("#map .credit") == "© <b>Mappers</b>"
    track = page.locator("#map .track").bounding_box()
    a, b = (stop.bounding_box() for stop in page.locator("#map .stop circle").all())
    assert (a["x"] - track["x"]) / track["width"] == pytest.approx(0.3, abs=0.02)
    assert (b["y"] - track["y"]) / track["height"] == pytest.approx(0.5, abs=0.02)
