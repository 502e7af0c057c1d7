"""Linking, repositioning and their reactions (SUBSET-026 3.4.4, 3.8.5.2, 3.16.2.3, 3.16.2.7)."""

import pytest

from etcsim.language import packets as p
from etcsim.language.packets import OnboardError
from etcsim.language.states import UNKNOWN_GROUP, Direction, GroupId, Level, Mode, Reaction
from tests.onboard.kernel.moves import (
    BOTH,
    brakes,
    end_m,
    errors,
    rejections,
    signal,
    tell,
    texts,
    where,
)

A, B, C = (GroupId(1, number) for number in (51, 52, 53))
HEARD = p.PlainText("heard")


def announce(bench, *links, mode=Mode.FS):
    bench.start(Level.TWO, mode)
    tell(bench, p.Linking(links))


@pytest.mark.parametrize(("at_m", "found"), [(84, False), (86, True), (111, True), (116, False)])
def test_a_group_counts_only_within_its_window(bench, at_m, found):
    """SUBSET-026 3.4.4.4.3, 3.16.2.3.1: 2 m of the link's accuracy, and 13 m of the train's."""
    announce(bench, p.Link(A, 100, accuracy_m=2), p.Link(B, 900))
    bench.lay_group(at_m, HEARD, group=A)
    bench.drive(130, 36)
    assert ("heard" in texts(bench)) == found
    assert errors(bench.rbc) == ([] if found else [OnboardError.LINKING])


def test_a_group_that_begins_at_the_very_end_of_its_window_is_read_to_its_end(bench):
    announce(bench, p.Link(A, 100, accuracy_m=2, reaction=Reaction.TRIP))
    bench.lay_group(114.5, HEARD, group=A)
    bench.drive(130, 36)
    assert "heard" in texts(bench) and bench.dmi.mode is Mode.FS


@pytest.mark.parametrize("reaction", Reaction)
def test_a_missing_group_gets_its_reaction_as_the_window_closes(bench, reaction):
    """SUBSET-026 3.16.2.3.1 b), 3.16.2.6: the min safe antenna is 16 m behind the front."""
    announce(bench, p.Link(A, 100, accuracy_m=2, reaction=reaction))
    assert where(bench, lambda: errors(bench.rbc), 130) == 119
    assert (bench.dmi.mode is Mode.TR) == (reaction is Reaction.TRIP)
    assert bench.tiu.service_brake == (reaction is Reaction.SERVICE_BRAKE)
    assert ("Balise read error" in texts(bench)) == (reaction is not Reaction.NONE)


def test_the_service_brake_holds_until_standstill_where_the_authority_then_ends(bench):
    """SUBSET-026 3.14.1.6, 3.16.2.6.2"""
    announce(bench, p.Link(A, 100))
    bench.drive(200, 36)
    assert bench.tiu.service_brake
    bench.stop()
    assert not brakes(bench) and end_m(bench) == 200


def test_a_later_group_in_place_of_the_expected_one_is_an_error_but_is_used(bench):
    """SUBSET-026 3.16.2.3.1 c), 3.4.4.4.6.1"""
    announce(bench, p.Link(A, 100, reaction=Reaction.NONE), p.Link(B, 105))
    bench.lay_group(105, HEARD, group=B)
    bench.drive(130, 36)
    assert errors(bench.rbc) == [OnboardError.LINKING] and "heard" in texts(bench)


@pytest.mark.parametrize("linked", [True, False])
def test_a_group_that_was_not_announced_counts_only_if_marked_unlinked(bench, linked):
    """SUBSET-026 3.4.4.4.2, 3.16.2.4.3, 3.16.4.3, 3.6.1.4"""
    announce(bench, p.Link(A, 900))
    bench.pass_group(HEARD, linked=linked)
    bench.stop()
    assert ("heard" in texts(bench)) != linked
    assert not errors(bench.rbc) and bench.rbc.position.lrbg == GroupId(1, 1)


@pytest.mark.parametrize("middle_is_there", [False, True])
def test_two_missed_groups_in_a_row_brake_the_train(bench, middle_is_there):
    """SUBSET-026 3.16.2.7.1.1"""
    places = {A: 50, B: 100, C: 150}
    announce(bench, *(p.Link(g, at_m, reaction=Reaction.NONE) for g, at_m in places.items()))
    if middle_is_there:
        bench.lay_group(100, group=B)
    bench.drive(180, 72)
    assert bench.tiu.service_brake != middle_is_there
    assert (OnboardError.DOUBLE_LINKING in errors(bench.rbc)) != middle_is_there


def test_linking_is_not_checked_in_staff_responsible(bench):
    """SUBSET-026 4.5.2"""
    announce(bench, p.Link(A, 50, reaction=Reaction.TRIP), mode=Mode.SR)
    bench.drive(100, 36)
    assert bench.dmi.mode is Mode.SR and not errors(bench.rbc)


@pytest.mark.parametrize("direction", [Direction.NOMINAL, Direction.REVERSE])
def test_linking_gives_a_single_balise_its_direction(bench, direction):
    """SUBSET-026 3.4.2.3.2"""
    announce(bench, p.Link(A, 50, direction))
    bench.lay_group(50, HEARD, group=A, size=1)
    bench.drive(60, 36)
    assert ("heard" in texts(bench)) == (direction is Direction.NOMINAL)
    assert bench.rbc.position.orientation is direction and not bench.rbc.position.two_groups


def test_new_linking_replaces_the_old(bench):
    """SUBSET-026 3.7.3.1 m)"""
    announce(bench, p.Link(A, 50))
    tell(bench, p.Linking((p.Link(B, 900),)))
    bench.drive(100, 36)
    assert not errors(bench.rbc)


def test_on_a_ring_linking_may_lead_back_to_the_lrbg(bench):
    announce(bench, p.Link(A, 50), p.Link(GroupId(1, 1), 900))
    assert where(bench, lambda: errors(bench.rbc), 100) == 68


def test_a_group_found_by_linking_corrects_the_position(bench):
    """SUBSET-026 3.6.4.3 a): the odometer has counted 6 m too many, so the end is 6 m further."""
    announce(bench, p.Link(A, 100, accuracy_m=2))
    bench.lay_group(106, group=A)
    bench.drive(120, 36)
    assert end_m(bench) == 5006
    assert bench.rbc.position.over_reading_m == bench.rbc.position.under_reading_m == 3


def expect_repositioning(bench):
    linking = p.Linking((p.Link(GroupId(1, UNKNOWN_GROUP), 200),))
    bench.start(Level.ONE, Mode.FS, packets=(signal(600), linking))


def test_repositioning_gives_the_current_section_its_length(bench):
    """SUBSET-026 3.8.5.2, 3.4.4.4.4"""
    expect_repositioning(bench)
    bench.lay_group(50, p.Repositioning(700))
    bench.drive(230, 36)
    assert end_m(bench) == 750 and not brakes(bench)


@pytest.mark.parametrize("how", [{"size": 1}, {"reverse": True}])
def test_a_repositioning_group_must_show_the_announced_direction_itself(bench, how):
    """SUBSET-026 3.4.4.4.2.1"""
    expect_repositioning(bench)
    bench.lay_group(50, p.Repositioning(700, validity=BOTH), **how)
    bench.drive(230, 36)
    assert end_m(bench) == 600 and bench.tiu.service_brake


def test_repositioning_that_was_not_announced_is_ignored(bench):
    """SUBSET-026 3.8.5.2.2"""
    bench.start(Level.ONE, Mode.FS, authority_m=600)
    bench.pass_group(p.Repositioning(700))
    assert end_m(bench) == 600


@pytest.mark.parametrize(("second_m", "braked"), [(100, True), (230, False)])
def test_a_second_repositioning_group_in_the_window_is_cross_talk(bench, second_m, braked):
    """SUBSET-026 3.16.2.7.2"""
    expect_repositioning(bench)
    bench.lay_group(50, p.Repositioning(700))
    bench.lay_group(second_m, p.Repositioning(900))
    bench.drive(250, 36)
    assert bench.tiu.service_brake == braked and end_m(bench) == 750


def test_two_misses_are_not_in_a_row_if_the_group_that_links_the_second_was_read(bench):
    """SUBSET-026 3.16.2.7.1.1"""
    linking = p.Linking((p.Link(A, 50, reaction=Reaction.NONE),))
    bench.start(Level.ONE, Mode.FS, packets=(linking,))
    bench.lay_group(100, p.Linking((p.Link(C, 50, reaction=Reaction.NONE),)), group=B)
    bench.drive(200, 72)
    assert rejections(bench) == ["3.16.2.3.1 b)"] * 2 and not brakes(bench)
