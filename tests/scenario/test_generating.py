import pytest
import yaml

from etcsim.errors import InputError
from etcsim.railway.engineering import engineer
from etcsim.scenario import Scenario, limits
from etcsim.scenario.generating import line_of_trains


def test_more_trains_than_a_track_holds_are_shared_among_lines(monkeypatch):
    """In a minute a train needs two of the ten places, which leaves room for eight."""
    monkeypatch.setattr(limits, "TRACK_M", 30_000)
    plan = engineer(Scenario.model_validate(yaml.safe_load(line_of_trains(3, 11, 60))))
    tracks = [train.missions[0].start.track for train in plan.trains.values()]
    assert tracks == ["main"] * 8 + ["main2"] * 3
    assert list(plan.rbcs) == ["R1", "R2"]


@pytest.mark.parametrize(("trains", "duration_s"), [(10**9, 600), (1, 10**6)])
def test_what_fits_on_no_few_lines_is_refused(trains, duration_s):
    with pytest.raises(InputError, match="20000 km long at most"):
        line_of_trains(3, trains, duration_s)
