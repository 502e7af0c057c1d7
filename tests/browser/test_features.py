"""A line's features on the schematic and the driver's display."""

import pytest

from tests.browser.conftest import open_file
from tests.simulation import CONFIG, simulate

pytestmark = pytest.mark.browser


def test_features_are_drawn_and_a_crossing_shows_its_failure(replay, page, tmp_path):
    simulate(CONFIG / "features.yaml", tmp_path)
    open_file(page, tmp_path / "report.html")
    page.click("button:text-is('Whole line')")
    assert page.locator(".schematic .feature").count() == 12
    assert page.locator(".schematic .level-crossing").count() == 2

    for t_s, failed in ((25, []), (60, ["LX2"])):
        replay(tmp_path / "run.sqlite", f"t={t_s}")
        shown = page.locator(".level-crossing.failed").all()
        assert [it.get_attribute("data-id") for it in shown] == failed
    assert page.locator("#dmi [data-value='level crossing not protected']").count() == 1
    at_m = int(page.inner_text("#where").split(" m")[0].replace(",", ""))
    assert abs(int(page.get_attribute("#position", "data-value")) - (41_200 + at_m)) < 10
