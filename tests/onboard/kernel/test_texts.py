"""Text messages (SUBSET-026 3.12.3)."""

import pytest

from etcsim.conformance.laboratory.track import RBC
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.packets import Confirmation, TextEnd, TextStart
from etcsim.language.states import Level, Mode
from etcsim.ports import Acknowledgement, Button, Text, TextKind
from tests.onboard.kernel.moves import (
    authorise,
    brakes,
    level_order,
    rejections,
    tell,
    texts,
    where,
)

WORDS = "Mind the gap"


def show(bench, mode=Mode.SR, **fields):
    bench.start(Level.TWO, mode)
    tell(bench, p.PlainText(WORDS, **fields))


def shown(bench):
    return WORDS in texts(bench)


def test_plain_and_fixed_texts_are_shown_with_their_class(bench):
    show(bench, important=True)
    tell(bench, p.FixedText(p.FixedPhrase.LEVEL_CROSSING_NOT_PROTECTED))
    assert bench.dmi.texts == (
        Text(WORDS, TextKind.PLAIN, important=True),
        Text("Level crossing not protected", TextKind.FIXED, important=False),
    )


@pytest.mark.parametrize(("all_events", "ends_m"), [(False, 80), (True, 100)])
def test_a_text_ends_with_one_or_all_of_its_events(bench, all_events, ends_m):
    """SUBSET-026 3.12.3.4.3.1, 3.12.3.4.6"""
    end = TextEnd(length_m=50, duration_ms=3000)
    show(bench, start=TextStart(at_m=50), end=end, all_events=all_events)
    assert where(bench, lambda: shown(bench), 200) == 50
    assert where(bench, lambda: not shown(bench), 200) == ends_m


def test_a_text_lasts_as_long_as_a_mode_and_does_not_come_back(bench):
    """SUBSET-026 3.12.3.4.2 b), 3.12.3.4.3 c), 3.12.3.4.5"""
    show(bench, start=TextStart(mode=Mode.FS), end=TextEnd(mode=Mode.FS))
    seen = [shown(bench)]
    for _ in range(2):
        authorise(bench, 900)
        seen.append(shown(bench))
        bench.act(Button.OVERRIDE)
        seen.append(shown(bench))
    assert seen == [False, True, False, False, False]


def test_a_text_lasts_as_long_as_a_level(bench):
    show(bench, start=TextStart(level=Level.ONE), end=TextEnd(level=Level.ONE))
    seen = [shown(bench)]
    for level in (Level.ONE, Level.TWO):
        bench.pass_group(level_order(level))
        seen.append(shown(bench))
    assert seen == [False, True, False]


def test_a_text_that_is_over_when_it_starts_is_never_shown(bench):
    """SUBSET-026 3.12.3.4.4"""
    end = TextEnd(length_m=5)
    show(bench, start=TextStart(at_m=5), end=end, confirmation=Confirmation.OR_EMERGENCY_BRAKE)
    assert not shown(bench) and not brakes(bench)


@pytest.mark.parametrize(
    ("confirmation", "service", "emergency"),
    [
        (Confirmation.REQUIRED, False, False),
        (Confirmation.OR_SERVICE_BRAKE, True, False),
        (Confirmation.OR_EMERGENCY_BRAKE, False, True),
    ],
)
def test_a_text_stays_until_it_is_acknowledged(bench, confirmation, service, emergency):
    """SUBSET-026 3.12.3.4.7, 3.14.1.7.5"""
    show(bench, end=TextEnd(duration_ms=2000), confirmation=confirmation)
    bench.wait(1.5)
    assert bench.dmi.acknowledgement is Acknowledgement.TEXT and not brakes(bench)
    bench.wait(1)
    assert shown(bench)
    assert (bench.tiu.service_brake, bench.tiu.emergency_brake) == (service, emergency)
    bench.act(Button.ACKNOWLEDGE)
    assert not shown(bench) and not brakes(bench)


@pytest.mark.parametrize("stays", [True, False])
def test_an_early_acknowledgement_ends_a_text_unless_it_is_to_stay(bench, stays):
    """SUBSET-026 3.12.3.4.3.2"""
    end = TextEnd(duration_ms=2000)
    show(bench, end=end, confirmation=Confirmation.REQUIRED, stays_after_confirmation=stays)
    bench.act(Button.ACKNOWLEDGE)
    assert shown(bench) == stays
    bench.wait(2)
    assert not shown(bench)


def test_an_acknowledgement_is_reported_and_a_repeated_text_is_shown_once(bench):
    """SUBSET-026 3.12.3.5"""
    fields = {"confirmation": Confirmation.REQUIRED, "report": p.TextReport(9, RBC)}
    show(bench, **fields)
    tell(bench, p.PlainText(WORDS, **fields))
    assert texts(bench) == [WORDS]
    bench.act(Button.ACKNOWLEDGE)
    assert [each.identity for each in bench.rbc.heard(m.TextAcknowledgement)] == [9]


def test_a_text_beyond_a_shortened_authority_is_deleted(bench):
    """SUBSET-026 A.3.4.1.3 [8]"""
    show(bench, Mode.FS, start=TextStart(at_m=100))
    authorise(bench, 90)
    authorise(bench, 2000)
    bench.drive(120, 36)
    assert not shown(bench)


def test_of_texts_that_never_end_the_oldest_makes_room_unless_it_awaits_the_driver(bench):
    show(bench, confirmation=Confirmation.REQUIRED)
    for number in range(40):
        tell(bench, p.PlainText(str(number)))
    assert texts(bench) == [WORDS, *map(str, range(11, 40))]


def test_a_text_is_rejected_while_thirty_await_the_driver(bench):
    bench.start(Level.TWO, Mode.SR)
    for number in range(31):
        tell(bench, p.PlainText(str(number), confirmation=Confirmation.REQUIRED))
    assert texts(bench) == list(map(str, range(30))) and len(rejections(bench)) == 1


def test_a_non_leading_engine_is_not_braked_for_a_text(bench):
    """SUBSET-026 4.4.15.3.1"""
    end = TextEnd(duration_ms=1000)
    show(bench, Mode.NL, end=end, confirmation=Confirmation.OR_EMERGENCY_BRAKE)
    bench.wait(2)
    assert bench.dmi.acknowledgement is Acknowledgement.TEXT and not brakes(bench)
