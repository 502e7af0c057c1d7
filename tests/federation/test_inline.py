import random

import pytest

from etcsim.errors import InputError, ServiceError
from etcsim.federation.core import NEVER
from etcsim.federation.inline import InlineRun
from etcsim.federation.outcome import Outcome, seal
from etcsim.federation.roster import Roster
from etcsim.federation.topology import INTERLOCKING, LEU, RECORDER, SERVICES
from etcsim.railway.loading import load_plan
from etcsim.recording import read_summary
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.trackside_pb2 import BaliseTelegram, EndOfRun
from tests.federation import toys
from tests.federation.toys import CORES, TOY_LINE


class Notebook:
    """A recorder that only keeps what it hears."""

    def __init__(self):
        self.records = []

    def advance(self, until_ms, inbox):
        self.records += inbox
        return []

    def next_wake_ms(self):
        return NEVER

    def finish(self, end_ms, *, complete):
        self.end = (end_ms, complete)


def play(*settings, workers=1, rbc_workers=1, step_ms=NEVER, seed=1, **cores):
    notebook = Notebook()
    roster = Roster(load_plan(TOY_LINE, settings=settings, seed=seed), workers, rbc_workers)
    cores = CORES | cores | {RECORDER: lambda assignment: notebook}
    InlineRun(roster, None, cores=cores, step_ms=step_ms).run()
    return notebook


@pytest.mark.parametrize("seed", range(6))
def test_records_depend_on_neither_the_shards_nor_the_cuts_of_time(seed):
    """Steps of 1 ms cannot overtake any message, so they are the reference."""
    dice = random.Random(seed)
    links = ("radio", "detection", "leu", "rbc")
    settings = [f"latency.{link}_ms={dice.choice([1, 30, 500, 2500])}" for link in links]
    reference = play(*settings, step_ms=1, seed=seed)
    other = play(*settings, workers=1 + seed, rbc_workers=1 + seed % 3, seed=seed)
    assert len(reference.records) > 600
    assert (other.records, other.end) == (reference.records, reference.end)


def test_another_seed_gives_another_run():
    assert play(seed=1).records != play(seed=2).records


def test_every_core_hears_in_order_within_its_call_and_ends_at_the_same_time():
    heard, ends = [], []

    def watched(core):
        class Watched(core):
            now_ms = 0

            def advance(self, until_ms, inbox):
                keys = [(each.deliver_ms, each.sender, each.sequence) for each in inbox]
                assert keys == sorted(set(keys))
                assert all(self.now_ms <= key[0] < until_ms for key in keys)
                assert until_ms > self.now_ms
                self.now_ms = until_ms
                heard.extend(inbox)
                return super().advance(until_ms, inbox)

            def finish(self, end_ms, *, complete):
                ends.append((end_ms, self.now_ms, complete))

        return Watched

    notebook = play(workers=2, **{service: watched(core) for service, core in CORES.items()})
    last_left_ms = max(each.deliver_ms for each in heard if each.event.kind == "left")
    assert ends == [(last_left_ms + 500, last_left_ms + 500, True)] * 5
    assert notebook.end == (last_left_ms + 500, True)
    assert any(each.sender[:4] == each.receiver[:4] == "rbc/" for each in heard)


def test_a_run_that_nobody_ends_stops_at_its_longest_duration():
    notebook = play("max_duration_s=20")
    assert notebook.end == (20_000, True)
    assert 19_000 <= notebook.records[-1].deliver_ms < 20_000


def test_an_idle_core_is_called_only_at_the_end():
    calls = []

    class Idle(toys.Rbc):
        def advance(self, until_ms, inbox):
            calls.append(until_ms)
            return []

    class Mute(toys.Onboard):
        def say(self, *arguments):
            pass

    play(onboard=Mute, rbc=Idle)
    assert calls == [600_000]


def test_a_latency_of_zero_is_refused():
    with pytest.raises(InputError, match="radio_ms"):
        play("latency.radio_ms=0")


@pytest.mark.parametrize("receiver", ["onboard/A", RECORDER])
def test_a_back_dated_message_is_refused(receiver):
    class BackDating(toys.Rbc):
        def answer(self, entity, now_ms, envelope):
            self.outboxes[entity].send(now_ms - 1, receiver, Envelope(event=envelope.event))

    with pytest.raises(ServiceError, match=r"rbc: rbc/\w+ sent a event .* latency does not allow"):
        play(rbc=BackDating)


@pytest.mark.parametrize("receiver", ["onboard/Nobody", LEU])
def test_a_message_to_nowhere_is_refused(receiver):
    class Lost(toys.Rbc):
        def answer(self, entity, now_ms, envelope):
            self.sent.append(Envelope(deliver_ms=now_ms + 500, sender=entity, receiver=receiver))

    with pytest.raises(ServiceError, match=f'wrote to "{receiver}", to which it has no link'):
        play(rbc=Lost)


def test_an_end_that_somebody_could_have_passed_is_refused():
    class Hasty(toys.Interlocking):
        def end(self, now_ms):
            for service in SERVICES:
                self.outboxes[INTERLOCKING].send(now_ms, service, Envelope(end_of_run=EndOfRun()))

    with pytest.raises(ServiceError, match="with one delivery time"):
        play(interlocking=Hasty)


def test_a_crash_leaves_an_incomplete_recording(tmp_path):
    run = InlineRun(Roster(load_plan(TOY_LINE)), tmp_path, cores=CORES | {"rbc": toys.CrashingRbc})
    with pytest.raises(KeyError):
        run.run()
    summary = read_summary(tmp_path)
    assert run.acting.name == "rbc"
    assert not summary.complete
    assert 28 < summary.simulated_s < 40


def test_a_run_that_loses_the_race_for_a_folder_leaves_the_winner_s_summary_alone(tmp_path):
    roster = Roster(load_plan(TOY_LINE, settings=["max_duration_s=70"]))
    InlineRun(roster, tmp_path, cores=CORES, report=False).run()
    before = (tmp_path / "summary.json").read_text()
    with pytest.raises(InputError) as refusal:
        InlineRun(roster, tmp_path, cores=CORES).run()
    result = seal(tmp_path, Outcome.of_error(refusal.value, RECORDER, 0), [])
    assert (result.exit_code, result.summary) == (2, None)
    assert (tmp_path / "summary.json").read_text() == before


@pytest.mark.parametrize(
    ("group", "position", "cause"),
    [("nowhere", 0, "which the line does not have"), (None, 7, "at position 7, but its balises")],
)
def test_a_telegram_for_a_balise_that_is_not_there_is_named(group, position, cause):
    group = group or next(iter(load_plan(TOY_LINE).groups))

    class StrayLeu(toys.Leu):
        def answer(self, entity, now_ms, envelope):
            telegram = BaliseTelegram(group=group, position_in_group=position)
            self.outboxes[entity].send(now_ms, "onboard", Envelope(telegram=telegram))

    with pytest.raises(ServiceError, match=f'leu sent .* balise group "{group}", {cause}'):
        play(leu=StrayLeu)
