"""A train's true way over tracks and points, and the gradient under it."""

import pytest

from etcsim.railway.engineering import engineer
from etcsim.railway.geometry import Path, Position, Stretch
from etcsim.railway.loading import load_plan
from etcsim.scenario import Scenario
from etcsim.wire.v1.trackside_pb2 import PointsPosition
from etcsim_onboard.train.course import Course
from etcsim_onboard.train.lineside import Lineside
from etcsim_onboard.train.slope import Slope
from tests.onboard.short_line import short_line
from tests.simulation import CONFIG


def at_the_loop(**lies):
    plan = load_plan(CONFIG / "overtaking.yaml")
    lineside = Lineside(plan, memory_ms=100)
    for points, lie in lies.items():
        lineside.set_points(PointsPosition(points=points, lie=lie))
    course = Course(plan.network, lineside, length_m=150)
    course.place(Path([Stretch("approach", 1100, 1250)]))
    return course


def test_the_body_follows_the_points_as_they_lie():
    course = at_the_loop(P1=PointsPosition.LIE_REVERSE)
    course.advance(5800)
    assert course.body() == Path([Stretch("approach", 6900, 7000), Stretch("loop", 0, 50)])


@pytest.mark.parametrize(
    ("lies", "place", "cause"),
    [
        ({"P1": PointsPosition.LIE_MOVING}, Position("approach", 7000), 'points "P1"'),
        ({"P2": PointsPosition.LIE_REVERSE}, Position("through", 900), 'points "P2"'),
        ({}, Position("onward", 12000), 'the end of track "onward"'),
    ],
)
def test_a_train_derails_where_the_way_does_not_go_on(lies, place, cause):
    course = at_the_loop(**lies)
    course.advance(30_000)
    assert course.position() == place
    assert cause in course.derailment


@pytest.mark.parametrize(
    ("body", "run_m", "permille"),
    [
        (Stretch("main", 0, 50), 0, 2.5),
        (Stretch("main", 900, 1100), 0, -5),
        (Stretch("main", 700, 900), 150, 2.5),
        (Stretch("main", 700, 900), 3000, -20),
        (Stretch("main", 1100, 900, up=False), 50, -2.5),
    ],
)
def test_gravity_acts_on_the_mean_gradient_under_the_train(body, run_m, permille):
    steps = [{"from_m": 0, "permille": 10}, {"from_m": 1000, "permille": -20}]
    plan = engineer(Scenario.model_validate(short_line(track={"gradients": steps})))
    course = Course(plan.network, Lineside(plan, memory_ms=100), length_m=200)
    slope = Slope(course, plan.network.gradients_permille)
    course.place(Path([body]))
    course.advance(run_m)
    assert slope.permille() == pytest.approx(permille)
