"""Telegrams through the air gap, with bit errors."""

from random import Random

import pytest

from etcsim.eurobalise.air_gap import through_air_gap
from etcsim.language import GroupId, Telegram, encode_telegram
from tests.onboard.short_line import rows, short_line
from tests.simulation import simulate


def passages(count, rate, seed=1, short=False):
    user, random = encode_telegram(Telegram(GroupId(1, 2)), short=short), Random(seed)
    bits = 210 if short else 830
    got = [through_air_gap(user, bits, random=random, bit_error_rate=rate) for _ in range(count)]
    assert set(got) <= {user, None}, "a damaged telegram was accepted"
    return [each is not None for each in got]


@pytest.mark.parametrize("short", [False, True])
def test_a_clean_gap_loses_nothing_and_a_noisy_one_everything(short):
    assert all(passages(10, 0, short=short)) and all(passages(10, 5e-324, short=short))
    assert not any(passages(10, 0.05, short=short) + passages(3, 0.5, short=short))


def test_a_telegram_arrives_as_often_as_1100_bits_in_a_row_are_right():
    """SUBSET-036 4.3.4.1. In 3,069 bits at 1 in 1,000, such a run has a probability of 0.84."""
    right, run, bits = 0.999, 1100, 3069
    once = right**run * (1 + (bits - run) * 0.001)
    rest = bits - 2 * run
    twice = right ** (2 * run) * (rest * 0.001 + rest * (rest - 1) / 2 * 0.001**2)
    assert sum(passages(600, 0.001)) / 600 == pytest.approx(once - twice, abs=0.05)


def test_errors_follow_the_seed():
    assert passages(40, 0.002, seed=1) == passages(40, 0.002, seed=1) != passages(40, 0.002, seed=2)


@pytest.mark.slow
def test_in_a_run_the_coding_changes_nothing_and_bit_errors_stop_the_train(tmp_path):
    def run(name, **keys):
        scenario = short_line(level=1, stops=("A", "B"), max_duration_s=300, **keys)
        return simulate(scenario, tmp_path / name), rows(tmp_path / name, "select * from samples")

    plain, coded = run("plain"), run("coded", air_gap={})
    assert plain[1] == coded[1] and coded[0].trains[0].arrived_s
    noisy, _ = run("noisy", air_gap={"bit_error_rate": 0.05})
    assert "FS" not in noisy.trains[0].modes and noisy.trains[0].service_brakes
