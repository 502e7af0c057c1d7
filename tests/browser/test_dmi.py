"""The driver's display against ERA_ERTMS_015560, for states that a scripted train is put in."""

import pytest

from tests.browser.conftest import assert_names_are_text
from tests.browser.test_replay import shows
from tests.recorder.bench import Bench, railway

pytestmark = pytest.mark.browser

# Table 4
WHITE, GREY, DARK_GREY = "rgb(255,255,255)", "rgb(195,195,195)", "rgb(85,85,85)"
YELLOW, ORANGE, RED = "rgb(223,223,0)", "rgb(234,145,0)", "rgb(191,0,2)"
MEDIUM_GREY = "rgb(150,150,150)"

BRAKE = [{"from_kmh": 0, "a_ms2": 1.0}]
BUILD_UP = {"emergency_build_up_s": 2, "service_build_up_s": 3}
HIGH_SPEED = {  # It has the dial that goes up to 400 km/h.
    "max_speed_kmh": 300,
    "brakes": {"model": "gamma", "emergency": BRAKE, "service": BRAKE, **BUILD_UP},
}

CEILING = {"permitted_ms": 100 / 3.6, "intervention_ms": 105.5 / 3.6}
TARGET = CEILING | {"target_ms": 40 / 3.6, "target_distance_m": 500}
RELEASE = TARGET | {"permitted_ms": 15 / 3.6, "target_ms": 0, "release_ms": 25 / 3.6}

# Mode, monitoring, status, km/h; then the pointer (Table 8) and the gauge's parts (Tables 9, 10).
COLOURS = [
    (("FS", "CSM", "NoS", 90), GREY, {"hook": DARK_GREY}),
    (("FS", "CSM", "OvS", 102), ORANGE, {"hook": DARK_GREY, "alarm": ORANGE}),
    (("FS", "CSM", "IntS", 107), RED, {"hook": DARK_GREY, "alarm": RED}),
    (("FS", "CSM", "IntS", 99), GREY, {"hook": DARK_GREY, "alarm": RED}),
    (("FS", "PIM", "NoS", 90), WHITE, {"hook": WHITE, "approach": WHITE}),
    (("FS", "PIM", "NoS", 30), GREY, {"hook": WHITE, "approach": WHITE}),
    (("FS", "TSM", "IndS", 90), YELLOW, {"hook": YELLOW, "approach": YELLOW}),
    (("FS", "TSM", "WaS", 104), ORANGE, {"hook": YELLOW, "approach": YELLOW, "alarm": ORANGE}),
    (("FS", "TSM", "IntS", 90), YELLOW, {"hook": YELLOW, "approach": YELLOW, "alarm": RED}),
    (
        ("FS", "RSM", "IndS", 20),
        YELLOW,
        {"hook": YELLOW, "approach": YELLOW, "release": MEDIUM_GREY},
    ),
    (("FS", "RSM", "IntS", 28), RED, {"hook": YELLOW, "approach": YELLOW, "release": MEDIUM_GREY}),
    (("OS", "TSM", "IndS", 90), YELLOW, {"hook": WHITE, "target": MEDIUM_GREY}),
    (("LS", "TSM", "IndS", 90), YELLOW, {"target": MEDIUM_GREY}),
    (("TR", "", "", 50), RED, {}),
    (("SB", "", "", 0), GREY, {}),
]
PARTS = "(all) => Object.fromEntries(all.map((it) => [it.dataset.part, it.getAttribute('stroke')]))"


def recorded(folder, states):
    """A train that is in one state after another, from second 1 on."""
    bench = Bench(railway(stock=HIGH_SPEED), folder)
    train = bench.train("A", 900)
    for kmh, state in states:
        train.state = {"mode": "FS", "level": "2"} | state
        train.drive(1, kmh)
    bench.finish(complete=True)
    return folder / "run.sqlite"


def test_the_pointer_and_the_gauge_have_their_status_colours(replay, tmp_path):
    figures = {"": {}, "CSM": CEILING, "PIM": TARGET, "TSM": TARGET, "RSM": RELEASE}
    states = [
        (kmh, {"mode": mode, "monitoring": monitoring, "status": status} | figures[monitoring])
        for (mode, monitoring, status, kmh), _, _ in COLOURS
    ]
    page = replay(recorded(tmp_path, states))
    for t_s, (state, pointer, gauge) in enumerate(COLOURS, 1):
        page.keyboard.press("l")
        shows(page, t_s)
        parts = page.eval_on_selector_all("[data-part]:not([data-part=ceiling])", PARTS)
        assert (page.get_attribute("#pointer", "fill"), parts) == (pointer, gauge), state


def test_speeds_and_distances_lie_where_the_scales_put_them(replay, tmp_path):
    """8.2.1.1.11.1, Table 12, 8.3.5, 8.3.6"""
    planning = {
        "speeds": [{"from_m": -50, "value": 100 / 3.6}, {"from_m": 500, "value": 40 / 3.6}],
        "gradients": [{"from_m": -50, "value": 5}, {"from_m": 1000, "value": -8}],
    }
    state = TARGET | {"monitoring": "TSM", "status": "NoS", "authority_m": 2000}
    page = replay(recorded(tmp_path, [(200, state | {"planning": planning})]), "t=1")
    assert page.get_attribute("#pointer", "transform") == "rotate(48)"
    assert float(page.get_attribute("#target-bar", "height")) == pytest.approx(185 - 45, abs=1)
    marks = page.locator("[data-discontinuity]").all()
    assert [it.get_attribute("data-discontinuity") for it in marks] == ["40", "0"]
    downhill = page.locator("[data-gradient='-8'] rect")
    assert downhill.get_attribute("fill") == DARK_GREY
    top, height = (float(downhill.get_attribute(key)) for key in ("y", "height"))
    assert (top, top + height) == pytest.approx((64, 107), abs=1)  # Table 17


def test_texts_and_symbols_come_and_go(replay, tmp_path):
    """8.2.3.1, 8.2.3.2, 8.2.3.4.7"""
    markup = "<img src=x onerror=alert(1)> is a long text that needs a second line"
    texts = [{"text": markup, "since_ms": 1000}, {"text": "Older", "important": True}]
    symbols = ["override", "radio hole", "slippery rail"]
    indications = [
        {"texts": texts, "symbols": symbols, "announced_level": "3"},
        {"acknowledgement": "on_sight", "announced_level": "3"},
    ]
    page = replay(recorded(tmp_path, [(0, {"indications": it}) for it in indications]), "t=1")
    shown = page.locator(".text-message").all()
    assert [it.get_attribute("data-value") for it in shown] == ["Older", markup]
    assert all(page.locator(f"#dmi [data-value='{name}']").count() == 1 for name in symbols)
    assert page.get_attribute("#announcement", "data-value") == "3"
    assert page.locator(".flashing").count() == 0
    assert_names_are_text(page)
    page.keyboard.press("l")
    shows(page, 2)
    assert page.locator(".text-message").count() == 0
    assert page.get_attribute("#announcement", "data-value") == "OS"
    assert page.locator(".flashing").count() == 1
