from etcsim.federation.distributed.clock import Reading
from etcsim.federation.distributed.roll import MemberStatus
from etcsim.federation.distributed.watch import Watch

NAMES = ["onboard", "rbc", "recorder"]


def watch_for(seconds, *, silent=(), absent=(), unseen=(), tick_s=0.5, **fields):
    """The hold-ups after that long, with a time-out of 30 s."""
    watch = Watch(NAMES, timeout_s=30, join_timeout_s=120)
    for tick in range(round(seconds / tick_s) + 1):
        statuses = {
            name: MemberStatus(beat=0 if name in silent else tick, **fields.get(name, {}))
            for name in NAMES
            if name not in unseen
        }
        holdups = watch.look(tick * tick_s, statuses, set(NAMES) - set(absent))
    return holdups


def test_healthy_members_are_not_named():
    assert watch_for(200) == []


def test_a_silent_member_is_named_long_before_it_fails_the_run():
    [early], [late] = watch_for(3, silent=["rbc"]), watch_for(30, silent=["rbc"])
    assert (early.name, early.failure) == ("rbc", None)
    assert late.failure == "rbc does not answer: it is paused or cut off (waited 30 s)"


def test_a_closed_connection_is_a_death_only_if_the_member_stays_silent():
    [holdup] = watch_for(5, silent=["rbc"], absent=["rbc"])
    assert holdup.failure.startswith("rbc has died")
    assert watch_for(60, absent=["rbc"]) == []


def test_a_member_that_never_joins_is_named():
    [holdup] = watch_for(120, unseen=["onboard"])
    assert holdup.failure == "onboard has not joined (waited 120 s)"


def test_a_batch_that_does_not_come_is_laid_to_its_sender():
    waiting = {"awaited": "rbc", "awaited_s": 31}
    [holdup] = watch_for(1, onboard=waiting, rbc={"link_trouble": "wrong certificate"})
    assert holdup.failure == "rbc cannot get through to onboard; wrong certificate (waited 30 s)"


def test_whoever_waits_on_a_silent_member_is_not_blamed():
    holdups = watch_for(30, silent=["rbc"], rbc={"awaited": "onboard", "awaited_s": 5})
    assert [holdup.name for holdup in holdups] == ["rbc"]


def test_only_the_recorder_may_take_long_to_finish():
    finishing = {"phase": "finishing", "busy_s": 100}
    assert [holdup.name for holdup in watch_for(1, recorder=finishing, rbc=finishing)] == ["rbc"]


def test_a_run_that_was_suspended_as_a_whole_goes_on():
    assert watch_for(3600, tick_s=3600, silent=NAMES) == []


def standstill_after(seconds, *, is_held=False, is_excused=False, pace_ms=0, busy_s=0.0):
    watch = Watch(NAMES, timeout_s=30, join_timeout_s=120)
    statuses = {name: MemberStatus(phase="running") for name in NAMES}
    statuses["recorder"].busy_s = busy_s
    for tick in range(seconds + 1):
        clock = Reading(tick * pace_ms, is_held, awaited=[1])
        holdups = watch.standstill(tick, statuses, clock, "Redis", is_excused=is_excused)
    return [each.failure for each in holdups]


def test_a_clock_that_stops_is_named_with_whom_it_waits_for():
    assert standstill_after(10) == [None]
    assert standstill_after(30) == [
        "Redis grants no more time: its clock waits for rbc (waited 30 s)"
    ]


def test_a_run_that_is_paused_slow_or_busy_has_not_stopped():
    for reason in ({"is_held": True}, {"is_excused": True}, {"pace_ms": 1}, {"busy_s": 9.0}):
        assert standstill_after(100, **reason) == []
