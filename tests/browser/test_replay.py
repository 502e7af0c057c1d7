import math

import pytest
from playwright.sync_api import expect

from etcsim.recording import Recording
from etcsim.views.report.reports import write_report
from etcsim.views.trace.journey import as_run
from tests.browser.conftest import RECKLESS, assert_names_are_text, open_file

pytestmark = pytest.mark.browser


def shows(page, t_s):
    expect(page.locator("body")).to_have_attribute("data-time", str(t_s))


def test_the_slider_shows_any_second_as_it_was_recorded(replay, junction):
    page = replay(junction.path)
    shows(page, 0)
    assert page.inner_text("#state") == "Replay"
    [(t_s, kmh, distance_m, position_m)] = junction.query(
        "SELECT t_s, estimated_kmh, target_distance_m, position_m FROM samples"
        " WHERE train = ? AND status = 'IntS' AND monitoring = 'TSM' LIMIT 1",
        RECKLESS,
    )
    page.select_option("#train", RECKLESS)
    page.fill("#slider", str(int(t_s)))
    shows(page, int(t_s))
    assert int(page.text_content("#speed-digital")) == pytest.approx(kmh, abs=0.5)
    assert int(page.text_content("#target-digital")) == pytest.approx(distance_m, abs=5)
    assert page.get_attribute("#mode", "data-value") == "FS"
    assert page.get_attribute("#level", "data-value") == "2"
    assert page.get_attribute("#brake", "data-value") == "service"
    assert page.inner_text("#where") == f"{position_m:,.0f} m on <i>approach"
    assert page.locator("#schematic .train").count() == 2
    assert page.locator("#schematic svg .authority").count() == 2
    assert_names_are_text(page)


def test_signals_and_points_are_shown_as_they_were(replay, junction):
    [(reverse_s,)] = junction.query("SELECT min(t_s) FROM points WHERE lie = 'reverse'")
    [(clear_s,)] = junction.query(
        "SELECT min(t_s) FROM aspects WHERE signal = 'S2' AND routes != '[]'"
    )
    page = replay(junction.path)
    for t_s, selector, key, before, after in (
        (reverse_s, "[data-points=P1]", "data-lie", "moving", "reverse"),
        (clear_s, ".signal[data-id=S2] circle", "data-aspect", "stop", "proceed"),
    ):
        for second, value in ((math.ceil(t_s) - 1, before), (math.ceil(t_s), after)):
            page.fill("#slider", str(second))
            shows(page, second)
            assert page.get_attribute(selector, key) == value


def test_the_keyboard_steps_plays_and_opens_a_message(replay, junction):
    page = replay(junction.path, "t=40&train=RB1")
    shows(page, 40)
    page.keyboard.press("l")
    shows(page, 41)
    page.keyboard.press("j")
    shows(page, 40)

    [(sender, bits)] = junction.query(
        "SELECT sender, bits FROM messages WHERE t_s <= 40 AND 'RB1' IN (sender, receiver)"
        " ORDER BY id DESC LIMIT 1"
    )
    page.locator("#log button").first.press("Enter")
    expect(page.locator("#fields")).to_contain_text(f"{sender} →")
    expect(page.locator("#fields")).to_contain_text(f"{bits} bits")
    page.keyboard.press("Escape")

    page.uncheck("#routine")
    expect(page.locator("#log")).not_to_contain_text("136: Train position report")
    expect(page.locator("#log")).to_contain_text("3: Movement authority")

    page.get_by_role("button", name="Longer planning range").press("Enter")
    expect(page.locator("#planning")).to_contain_text("8000")

    page.select_option("#factor", "max")
    page.locator("body").press("k")
    shows(page, math.ceil(junction.simulated_s) - 1)
    expect(page.locator("#play")).to_have_text("Play")


def test_an_incident_leads_to_its_train_and_second(replay, junction):
    [trip] = junction.events("trip")
    page = replay(junction.path)
    option = page.locator("#troubles option", has_text="tripped").text_content()
    page.select_option("#troubles", label=option)
    shows(page, math.ceil(trip.t_s))
    assert page.input_value("#train") == RECKLESS
    assert page.get_attribute("#mode", "data-value") == "TR"
    assert page.get_attribute(".text-message", "data-value") == "Unauthorized passing of EOA / LOA"
    assert "(4.6.3 [16])" in page.inner_text("#log")
    page.wait_for_url(f"**t={math.ceil(trip.t_s)}")


def test_a_juridical_file_is_replayed_and_reported(replay, junction, page, tmp_path):
    [trip] = junction.events("trip")
    query = "SELECT data FROM juridical WHERE train = ? ORDER BY t_ms"
    file = tmp_path / "unit.jru"
    file.write_bytes(b"".join(data for (data,) in junction.query(query, RECKLESS)))
    with as_run(file, pytest.fail) as folder:
        replay(folder / "run.sqlite", f"t={math.ceil(trip.t_s) + 15}")
        shown = [
            page.get_attribute(it, "data-value") for it in ("#mode", "#announcement", "#radio")
        ]
        assert shown == ["TR", "TR", "up"]
        assert page.get_attribute(".text-message", "data-value") == "Unauthorised passing"
        page.goto("about:blank")
        with Recording(folder) as recording:
            write_report(recording, tmp_path / "report.html")
            assert [event.detail["level"] for event in recording.events("level")] == ["2"]
    text = open_file(page, tmp_path / "report.html").inner_text("body")
    assert "Unauthorised passing" in text and "RBC RBC" not in text
