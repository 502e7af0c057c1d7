"""Trains read the group G at 1,000 m, and get an authority to 6,000 m."""

import pytest

from etcsim.language import messages, packets
from etcsim.language.packets import AxleLoad, CategoryKind, CategorySpeed, LineSpeed
from tests.recorder.bench import Bench, railway
from tests.recorder.test_danger_points import at_the_group, lineside, radio
from tests.recorder.test_overspeed import limits

MISDESCRIBED = [("track_misdescribed", "rbc", "rbc")]
SLOW_AT_KM_3 = limits((0, 160), (3000, 60), (3500, 160))


def speeds(*steps, **more):
    return packets.SpeedProfile(tuple(LineSpeed(m, kmh / 3.6, **more) for m, kmh in steps), 5100)


def gradients(*steps):
    return packets.GradientProfile(tuple(packets.Gradient(*step) for step in steps), 5100)


def told(tmp_path, main, *description, **more):
    bench = Bench(railway(main, **more), tmp_path)
    train = at_the_group(bench).hears(messages.MovementAuthority, radio(5000), packets=description)
    train.drive(2, 36)
    return bench.verdicts()


@pytest.mark.parametrize(
    ("profile", "verdicts"),
    [
        (speeds((0, 160), (2000, 60), (2500, 160)), []),
        (speeds((0, 60)), []),
        (speeds((0, 160)), MISDESCRIBED),
        (speeds((0, 160), (2000, 65), (2500, 160)), MISDESCRIBED),
        (speeds((0, 160), (2010, 60), (2500, 160)), MISDESCRIBED),
        (speeds((0, 160), (2000, 60), (2490, 160)), MISDESCRIBED),
        (speeds((0, 160), (2000, 60), (2600, 160), length_delay=False), []),
        (speeds((0, 60), (2500, 160), length_delay=False), MISDESCRIBED),
    ],
)
def test_a_speed_profile_is_nowhere_above_the_line(tmp_path, profile, verdicts):
    """SUBSET-026 3.11.3.1"""
    assert told(tmp_path, SLOW_AT_KM_3, profile) == verdicts


@pytest.mark.parametrize(("cant_mm", "verdicts"), [(130, []), (275, MISDESCRIBED)])
def test_a_speed_counts_for_the_trains_of_its_category(tmp_path, cant_mm, verdicts):
    """SUBSET-026 3.11.3.2.3"""
    tilting = (CategorySpeed(CategoryKind.CANT_DEFICIENCY, 245, 140 / 3.6),)
    profile, stock = speeds((0, 100), categories=tilting), {"cant_deficiency_mm": cant_mm}
    assert told(tmp_path, limits((0, 100)), profile, stock=stock) == verdicts


@pytest.mark.parametrize(("category", "verdicts"), [("D2", []), ("E5", MISDESCRIBED)])
def test_a_heavy_train_is_told_of_its_limit(tmp_path, category, verdicts):
    """SUBSET-026 3.11.4"""
    main = {"speeds": [{"from_m": 0, "kmh": 100, "by_axle_load": {"D2": 60}}]}
    limit = packets.AxleLoadSpeed(AxleLoad[category], 60 / 3.6)
    loads = packets.AxleLoadProfile((packets.AxleLoadArea(0, 5100, (limit,)),))
    assert told(tmp_path, main, speeds((0, 100)), loads, stock={"axle_load": "D4"}) == verdicts


@pytest.mark.parametrize(
    ("profile", "verdicts"),
    [
        (gradients((0, 0), (2000, -12), (2500, 0)), []),
        (gradients((0, -13)), []),
        (gradients((0, 0)), MISDESCRIBED),
        (gradients((0, 0), (2000, 12), (2500, 0)), MISDESCRIBED),
        (gradients((0, 0), (2100, -13), (2500, 0)), MISDESCRIBED),
    ],
)
def test_a_descent_is_not_left_out(tmp_path, profile, verdicts):
    """SUBSET-026 3.11.12"""
    steps = ((0, 0), (3000, -12.4), (3500, 0))
    main = {"gradients": [{"from_m": from_m, "permille": permille} for from_m, permille in steps]}
    assert told(tmp_path, main, profile) == verdicts


def test_what_lies_beyond_an_authority_is_judged_when_the_authority_grows(tmp_path):
    bench = Bench(railway(SLOW_AT_KM_3), tmp_path)
    train = at_the_group(bench)
    train.hears(messages.MovementAuthority, radio(1000), packets=(speeds((0, 160)),)).drive(5, 36)
    train.hears(messages.MovementAuthority, radio(5000)).drive(2, 36)
    assert [it.t_s for it in bench.violations()] == [15]


@pytest.mark.parametrize(("balises", "count"), [(2, 1), (1, 0)])
def test_a_balise_message_is_judged_if_all_of_it_was_read(tmp_path, balises, count):
    bench = Bench(railway(SLOW_AT_KM_3), tmp_path)
    train = at_the_group(bench, level="1")
    train.reads(lineside(5000), speeds((0, 160)), balises=balises).drive(2, 36)
    assert bench.verdicts() == [("track_misdescribed", "leu", "G")] * count


def test_the_overspeed_that_follows_is_not_the_fault_of_the_train(tmp_path):
    bench = Bench(railway(SLOW_AT_KM_3), tmp_path)
    train = at_the_group(bench)
    train.hears(messages.MovementAuthority, radio(5000), packets=(speeds((0, 160)),))
    train.drive(60, 144)
    assert bench.verdicts() == [*MISDESCRIBED, ("overspeed", "rbc", "rbc")]


def test_a_description_in_a_message_of_its_own_is_judged_at_once(tmp_path):
    bench = Bench(railway(SLOW_AT_KM_3), tmp_path)
    train = at_the_group(bench)
    train.hears(messages.MovementAuthority, radio(5000), packets=(speeds((0, 60)),)).drive(5, 36)
    train.hears(messages.GeneralMessage, packets=(speeds((0, 160)),))
    assert bench.verdicts() == MISDESCRIBED
