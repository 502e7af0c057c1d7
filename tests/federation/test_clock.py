"""The clock's script, in a real server."""

import pytest

from etcsim.federation.core import NEVER
from etcsim.federation.distributed.clock import ClockClient, Dispatch, SharedClock
from etcsim.federation.distributed.store import Store
from etcsim.federation.distributed.valkey import Valkey
from etcsim.federation.roster import Roster
from etcsim.railway.loading import load_plan
from tests.federation.toys import TOY_LINE

ONBOARD, RBC, LEU, INTERLOCKING, RECORDER = range(5)
END_MS = 600_000


@pytest.fixture
def clients():
    """All have joined but the on-board, and have nothing to do."""
    server = Valkey()
    store = Store(server.address, 20)
    clock = SharedClock(store, "test", 5)
    clock.open(Roster(load_plan(TOY_LINE)), paced=False)
    clients = [ClockClient(clock, index) for index in range(5)]
    for client in clients[RBC:]:
        assert post(client, NEVER) is None
    yield clients
    store.close()
    server.stop()


def post(client, next_ms, *sent):
    return client.post(
        now_ms=0, next_ms=next_ms, held_ms=NEVER, end_ms=END_MS, sent=sent, wait_ms=1
    )


def test_while_nothing_can_be_sent_to_it_a_service_may_run_to_the_end(clients):
    assert post(clients[ONBOARD], 0).horizon_ms == END_MS
    assert [client.wait(1) for client in clients[RBC:]] == [None] * 4


def test_a_message_wakes_its_receiver_and_holds_its_sender_to_the_earliest_answer(clients):
    post(clients[ONBOARD], 0)
    assert post(clients[ONBOARD], 2100, Dispatch(RBC, 1, 2500)).horizon_ms == 3000
    grant = clients[RBC].wait(1)
    assert (grant.horizon_ms, grant.batches[ONBOARD]) == (2600, 1)
    assert clients[LEU].wait(1) is None


def test_a_recorder_that_falls_behind_holds_the_run_back_until_it_catches_up(clients):
    post(clients[ONBOARD], 0)
    granted = [post(clients[ONBOARD], n * 1000, Dispatch(RECORDER, n, 0)) for n in range(1, 9)]
    assert [grant is not None for grant in granted] == [True] * 7 + [False]
    assert clients[RECORDER].wait(1).batches[ONBOARD] == 1
    post(clients[RECORDER], NEVER)
    assert clients[ONBOARD].wait(1).confirmed[RECORDER] == 1
