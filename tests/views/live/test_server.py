"""The live view's server, asked over HTTP as a browser would."""

import json
from http.client import HTTPConnection

import pytest

from etcsim.errors import InputError
from etcsim.federation.pace import Pace
from etcsim.views.live.server import LiveView
from tests.recorder.bench import Bench, railway


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    bench = Bench(railway(), tmp_path_factory.mktemp("run"))
    bench.train("A", 900).drive(10, 36).record("trip", cause="it passed a signal").drive(5, 0)
    bench.finish()
    return bench.out / "run.sqlite"


@pytest.fixture(scope="module")
def serving(path):
    pace = Pace(1.0)
    view = LiveView(path, "127.0.0.1", 0, pace)
    view.start()
    yield view, pace
    view.stop()


@pytest.fixture
def live(serving):
    serving[1].resume()
    serving[1].set_factor(1.0)
    return serving


def ask(view, method, target, **headers):
    connection = HTTPConnection("127.0.0.1", view.port)
    connection.request(method, target, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode()


def test_the_controls_act_on_the_pace(live):
    view, pace = live
    own = {"Origin": f"http://127.0.0.1:{view.port}"}
    assert ask(view, "POST", "/api/control/pause", **own)[0] == 204
    assert ask(view, "POST", "/api/control/speed?factor=max", Host="localhost:9000")[0] == 204
    assert (pace.paused, pace.factor) == (True, None)
    assert json.loads(ask(view, "GET", "/api/frame")[1])["pace"] == {"paused": True, "factor": None}


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://elsewhere.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Host": "elsewhere.example"},
        {"Host": "elsewhere.example", "Origin": "http://elsewhere.example"},
        {"Host": "127.0.0.1.elsewhere.example"},
        {"Host": "elsewhere.example@127.0.0.1"},
        {"Host": "["},
    ],
    ids=str,
)
def test_another_origin_or_host_name_is_refused(live, headers):
    view, pace = live
    assert ask(view, "POST", "/api/control/pause", **headers)[0] == 403
    assert ask(view, "GET", "/api/frame", **headers)[0] == 403
    assert not pace.paused


@pytest.mark.parametrize(
    ("method", "target", "status"),
    [
        ("GET", "/api/control/pause", 405),
        ("POST", "/api/control/derail", 404),
        ("POST", "/api/control/speed?factor=0", 400),
        ("POST", "/api/control/speed?factor=nan", 400),
        ("POST", "/api/control/speed", 400),
        ("GET", "/api/frame?t=-1", 400),
        ("GET", "/api/frame?t=" + "9" * 30, 400),
    ],
)
def test_a_bad_request_changes_nothing(live, method, target, status):
    view, pace = live
    assert ask(view, method, target)[0] == status
    assert (pace.paused, pace.factor) == (False, 1.0)


def test_a_frame_is_of_the_second_asked_for_or_else_the_last(live):
    for query, t_s, position_m in (("t=4&", 4, 940), ("t=99&", 15, 1000), ("", 15, 1000)):
        frame = json.loads(ask(live[0], "GET", f"/api/frame?{query}train=A")[1])
        assert (frame["t_s"], frame["dmi"]["position_m"]) == (t_s, position_m)
        assert ("trip" in [entry["kind"] for entry in frame["log"]]) == (t_s >= 10)


def test_a_replay_has_no_run_to_control(path):
    view = LiveView(path, "127.0.0.1", 0)
    view.start()
    try:
        assert ask(view, "POST", "/api/control/pause")[0] == 409
    finally:
        view.stop()


def test_a_port_that_is_taken_is_named(live, path):
    with pytest.raises(InputError, match=f"cannot listen on port {live[0].port}"):
        LiveView(path, "127.0.0.1", live[0].port)
