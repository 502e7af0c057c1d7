"""With `radio.euroradio`, every session of a run goes through the safety layer."""

from pathlib import Path

import pytest

from etcsim.federation.discovery import find_core
from etcsim.railway.loading import load_plan
from etcsim.recording import Recording
from tests.integration.processes import SHORT_RUN
from tests.simulation import CONFIG, simulate

ON = "radio.euroradio=true"
KEPT = Path(__file__).parents[2] / "released/kept"


class Run:
    """The first minute of the short run, or as much as the settings say."""

    def __init__(self, out, *settings, **options):
        settings = ["max_duration_s=60", *settings]
        self.summary = simulate(SHORT_RUN, out, settings=settings, **options)
        with Recording(out) as recording:
            self.events = recording.events("euroradio")
            self.lost = recording.events("message_lost")
            self.messages = recording.query(
                "select t_ms, sender, data from messages where channel = 'radio' order by id"
            )
            self.frames = recording.query("select t_ms, to_rbc, data from frame_rows")

    def at(self, source):
        return [
            (it.detail["state"], it.detail.get("reason"), it.detail.get("sub_reason"))
            for it in self.events
            if it.source == source
        ]


def with_fault(out, fault):
    return Run(out, ON, f"faults=[{{train: A, {fault}}}]")


@pytest.mark.slow
def test_a_run_without_it_has_no_frames(tmp_path):
    run = Run(tmp_path)
    assert run.messages and not run.frames and not run.events


def test_each_message_is_recorded_bare_and_travels_in_a_frame(tmp_path):
    run = Run(tmp_path, ON)
    assert run.at("A") == [("connected", None, None)]
    assert run.at("rbc") == [("authenticated", None, None)]
    assert [(t_ms, bool(to_rbc), data[11:-8]) for t_ms, to_rbc, data in run.frames[4:]] == [
        (t_ms, sender == "A", data) for t_ms, sender, data in run.messages
    ]
    assert run.summary.trains[0].modes == ["SB", "SR", "FS"]


@pytest.mark.slow
def test_its_bytes_count_against_the_bit_rate(tmp_path):
    """At 800 bit/s a byte takes 10 ms. Message 155 has 10 bytes, and its answer 11."""

    def answer_ms(run):
        (asked_ms, *_), (answered_ms, *_) = run.messages[:2]
        return answered_ms - asked_ms

    slow = ("radio.bit_rate_bps=800", "radio.jitter_ms=0", "max_duration_s=15")
    assert answer_ms(Run(tmp_path / "bare", *slow)) == 1300  # 1,210 ms, and the next cycle
    assert answer_ms(Run(tmp_path / "safe", ON, *slow)) == 1600  # 2 x 19 bytes more: 1,590 ms


@pytest.mark.slow
def test_the_seed_gives_the_random_numbers(tmp_path):
    au1 = [
        Run(tmp_path / str(n), ON, "max_duration_s=8", seed=seed).frames[0][2]
        for n, seed in enumerate((1, 1, 2))
    ]
    assert au1[0] == au1[1] != au1[2]


def test_with_a_wrong_key_no_message_passes(tmp_path):
    run = with_fault(tmp_path, "kind: wrong_key")
    assert set(run.at("A")) == {("released", 4, 2)}
    assert not run.messages


@pytest.mark.slow
@pytest.mark.parametrize(("towards", "end"), [("train", "A"), ("rbc", "rbc")])
class TestFaultsOfFrames:
    def test_a_corrupted_message_is_discarded(self, tmp_path, towards, end):
        run = with_fault(tmp_path, f"kind: corrupt_frame, towards: {towards}, to_s: 25")
        assert run.lost and run.at(end).count(("discarded", 4, 1)) == len(run.lost)
        assert not [t for t, sender, _ in run.messages if sender != end and t < 25_000]
        assert run.summary.trains[0].modes[-1] != "SB"

    def test_a_corrupted_header_resets_the_connection(self, tmp_path, towards, end):
        run = with_fault(
            tmp_path, f"kind: corrupt_frame, towards: {towards}, part: header, to_s: 9"
        )
        causes = [it.detail.get("cause") for it in run.events if it.source == end]
        assert "wrong checksum in a frame's header" in causes
        assert run.at("A")[:3] == [("connected", None, None), ("released", 1, 1), run.at("A")[0]]

    def test_a_replayed_frame_is_discarded(self, tmp_path, towards, end):
        run = with_fault(tmp_path, f"kind: replayed_frame, towards: {towards}, to_s: 30")
        sent = [t for t, sender, _ in run.messages if sender != end and t < 30_000]
        assert sent and run.at(end).count(("discarded", 1, 1)) == len(sent)
        assert run.summary.trains[0].modes == ["SB", "SR", "FS"]


@pytest.mark.slow
def test_a_call_to_an_rbc_that_is_down_is_given_up_after_t_estab(tmp_path):
    run = Run(tmp_path, ON, "faults=[{kind: rbc_restart, rbc: rbc, to_s: 20}]")
    assert run.at("A") == [("released", 7, 3), ("connected", None, None)]
    assert run.at("rbc")[:2] == [("authenticated", None, None), ("released", 7, 3)]


def test_a_fault_without_euroradio_is_warned_of(capsys):
    load_plan(SHORT_RUN, settings=["faults=[{kind: wrong_key, train: A}]"])
    assert "wrong_key has no effect without radio" in capsys.readouterr().err


@pytest.mark.slow
def test_the_released_example_rbc_runs_under_it_unchanged(tmp_path):
    cores = {"rbc": find_core(f"{KEPT / 'own_rbc/as_class.py'}:Rbc")}
    summary = simulate(KEPT / "plain-line.yaml", tmp_path, cores=cores, settings=[ON])
    assert not summary.violations
    assert {(it.arrived_s is not None, *it.modes) for it in summary.trains} == {
        (True, "SB", "SR", "FS", "SB")
    }


@pytest.mark.slow
async def test_one_digest_however_the_run_is_spread(machine, tmp_path):
    scenario = CONFIG / "handover.yaml"
    train = next(iter(load_plan(scenario).trains))
    fault = f"faults=[{{kind: corrupt_frame, train: {train}, part: header, from_s: 60, to_s: 90}}]"
    settings = [ON, "radio.loss=0.02", fault]
    words = [f"--set={each}" for each in settings] + ["--workers=2", "--rbc-workers=2"]
    spread = await machine.etcsim("run", scenario, "--json", f"--out={machine.out}", *words)
    inline = simulate(scenario, tmp_path / "inline", settings=settings, step_ms=70)
    await spread.exit_code()
    assert spread.summary["digest"] == inline.digest
    assert inline.messages["rbc"] and not inline.violations
    assert all(train.arrived_s for train in inline.trains)
