"""From one RBC to the next (SUBSET-026 3.15.1.3, 5.15)."""

import pytest

from etcsim.conformance.laboratory.track import plain_line
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.national import NationalValues
from etcsim.language.packets import OnboardError
from etcsim.language.states import Level, Mode, RbcId, Reaction
from etcsim.ports import Cab
from tests.onboard.kernel.moves import (
    authorise,
    authority,
    call_order,
    end_m,
    end_order,
    errors,
    permitted_kmh,
    restriction,
    tell,
    where,
)

NEXT = RbcId(1, 2)


def announce(bench, **given):
    bench.start(Level.TWO, Mode.FS, **given)
    tell(bench, p.RbcTransition(100, NEXT))
    return bench.centre(NEXT)


def offer(bench, to_m):
    bench.centre(NEXT).send(m.MovementAuthority, authority(to_m), packets=plain_line())
    bench.settle()


def test_the_accepting_rbc_is_called_at_once_and_hears_every_report(bench):
    """SUBSET-026 3.15.1.3.2 a), 3.15.1.3.3, 3.15.1.3.4"""
    accepting = announce(bench)
    assert accepting.heard(m.ValidatedTrainData)
    group = bench.pass_group()
    assert bench.rbc.position.lrbg == accepting.position.lrbg == group


def test_supervision_passes_with_the_max_safe_front_end(bench):
    """SUBSET-026 3.15.1.3.1, 3.15.1.3.5, 3.15.1.3.6"""
    accepting = announce(bench)
    offer(bench, 8000)
    assert where(bench, lambda: end_m(bench) == 8000, 200) == 100 - 13 + 1
    assert bench.rbc.position.distance_m == accepting.position.distance_m == 88
    authorise(bench, 300)
    bench.send(m.UnconditionalEmergencyStop, 1)
    tell(bench, call_order(RbcId(1, 3)))
    assert end_m(bench) == 8000 and accepting.connected
    bench.drive(320, 36)
    assert bench.rbc.position.distance_m == 100 + 200 + 13 + 1
    tell(bench, end_order())
    assert accepting.connected and not bench.rbc.connected


def test_an_order_to_call_the_handing_over_rbc_does_not_end_the_handover(bench):
    """SUBSET-026 3.5.3.4.1"""
    accepting = announce(bench)
    bench.pass_group(call_order())
    bench.stop()
    assert accepting.connected


def test_an_accepting_rbc_that_answers_late_takes_over_then(bench):
    """SUBSET-026 5.15.3.2.6.1, 5.15.4.2"""
    bench.centre(NEXT).reachable = False
    accepting = announce(bench)
    bench.drive(350, 72)
    tell(bench, end_order())
    accepting.reachable = True
    bench.stop()
    offer(bench, 8000)
    assert end_m(bench) == 8000


def test_the_group_at_the_border_orders_an_unannounced_handover(bench):
    """SUBSET-026 5.15.1.3"""
    bench.start(Level.TWO, Mode.FS)
    bench.pass_group(p.RbcTransition(0, NEXT))
    bench.stop()
    offer(bench, 8000 - 18)
    assert end_m(bench) == 8000


def test_an_authority_cut_back_short_of_the_border_cancels_the_handover(bench):
    """SUBSET-026 A.3.4, 4.8.5.4 b)"""
    announce(bench)
    offer(bench, 8000)
    authorise(bench, 90)
    authorise(bench, 2000)
    bench.drive(150, 36)
    assert end_m(bench) == 2000


@pytest.mark.parametrize(("accepting_speaks", "mode"), [(True, Mode.FS), (False, Mode.TR)])
def test_beyond_the_border_the_accepting_rbc_s_silence_counts(bench, accepting_speaks, mode):
    """SUBSET-026 3.16.3.4.1.2"""
    values = NationalValues(contact_timeout_ms=10_000, contact_reaction=Reaction.TRIP)
    accepting = announce(bench, national=values)
    bench.drive(80, 36)
    tell(bench)
    if accepting_speaks:
        accepting.send(m.GeneralMessage)
    bench.drive(140, 36)
    assert bench.dmi.mode is mode


def test_a_malformed_message_is_reported_to_the_rbc_that_sent_it(bench):
    """SUBSET-026 3.16.3.1.1.2"""
    accepting = announce(bench)
    accepting.send_bits(b"\x18")
    bench.settle()
    assert (errors(accepting), errors(bench.rbc)) == ([OnboardError.RADIO_MESSAGE], [])


def test_the_end_of_mission_goes_to_both(bench):
    """SUBSET-026 3.15.1.3.4.1"""
    accepting = announce(bench)
    bench.switch(cab=Cab.NONE)
    assert accepting.heard(m.EndOfMission) and bench.rbc.heard(m.EndOfMission)


def test_an_inhibition_of_restrictions_ends_at_the_border_even_if_nobody_takes_over(bench):
    """SUBSET-026 3.11.5.14"""
    bench.centre(NEXT).reachable = False
    announce(bench)
    tell(bench, p.InhibitBaliseRestrictions())
    bench.drive(101, 36)
    bench.pass_group(restriction(1, 0, 900, 40))
    assert permitted_kmh(bench) == 40
