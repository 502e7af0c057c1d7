"""How to bring about each condition of SUBSET-026 4.6.3, and from which modes it leads where."""

from collections.abc import Callable
from typing import NamedTuple

from etcsim.conformance.laboratory.track import plain_line
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.national import NationalValues
from etcsim.language.states import Level, Mode, Reaction, Version
from etcsim.ports import Button, Cab, Controller, EnterStaffResponsibleLimits
from tests.onboard.kernel.moves import (
    approach_level_two,
    area,
    authorise,
    idle,
    level_order,
    signal,
    tell,
)


class Transition(NamedTuple):
    source: Mode
    target: Mode
    condition: int
    level: Level
    first: Mode
    """Where the bench starts, if the way to the source matters."""
    provoke: Callable


TRANSITIONS = []
_LEVELS = {Mode.UN: Level.ZERO, Mode.SN: Level.NTC}
POWERED = "SB PS SH FS LS SR OS SL NL UN TR PT SF SN RV"


def condition(number, sources, target, level=Level.ONE, first=None):
    def register(provoke):
        for source in (Mode[name] for name in sources.split()):
            at = _LEVELS.get(source, level)
            start = source if first is None else first
            TRANSITIONS.append(Transition(source, Mode[target], number, at, start, provoke))
        return provoke

    return register


def pressing(*buttons):
    return lambda bench: bench.act(*buttons)


def switching(**inputs):
    return lambda bench: bench.switch(**inputs)


def passing(*packets, **header):
    return lambda bench: bench.pass_group(*packets, **header)


def ask_if_need_be(bench):
    if bench.dmi.mode in (Mode.SB, Mode.PT):
        bench.act(Button.START)


def acknowledging(mode):
    def provoke(bench):
        ahead = bench.dmi.mode not in (Mode.SB, Mode.PT)
        profile = [p.ModeArea(100 if ahead else 0, 900, mode, acknowledgement_m=100)]
        if bench.dmi.mode in (Mode.OS, Mode.LS):
            profile.insert(0, p.ModeArea(0, 100, bench.dmi.mode))
        ask_if_need_be(bench)
        authorise(bench, 1000, p.ModeProfile(tuple(profile)))
        bench.act(Button.ACKNOWLEDGE)

    return provoke


def reaching(mode):
    return lambda bench: authorise(bench, 1000, area(mode))


def entering_level_one(*packets):
    return passing(level_order(Level.ONE), signal(1000), *plain_line(), *packets)


START = pressing(Button.START, Button.ACKNOWLEDGE)
TWO = Level.TWO

condition(1, f"NP {POWERED}", "IS")(pressing(Button.ISOLATE))
condition(2, "SL", "SB")(switching(cab=Cab.A))
condition(3, "SL", "SB")(switching(sleeping=False))
condition(4, "NP", "SB")(switching(powered=True))
condition(5, "SB FS LS SR OS UN PT SN", "SH")(pressing(Button.SHUNTING))
condition(6, "SB FS LS SR OS PT", "SH", TWO)(pressing(Button.SHUNTING))
condition(7, "TR", "PT")(pressing(Button.ACKNOWLEDGE))
condition(8, "SB PT", "SR")(START)
condition(13, "SB PS SH FS LS SR OS UN TR PT SN RV", "SF")(switching(failed=True))
condition(14, "SB PS", "SL")(switching(cab=Cab.NONE, sleeping=True))
condition(15, "SB FS LS PT", "OS", TWO)(acknowledging(Mode.OS))
condition(18, "FS LS SR OS", "TR")(passing(signal(10, kmh=0)))
condition(19, "SH", "SB")(pressing(Button.EXIT_SHUNTING))
condition(21, "FS LS SR OS SN", "UN")(passing(level_order(Level.ZERO)))
condition(23, "PS", "SH")(switching(cab=Cab.A))
condition(25, "UN SN", "FS")(entering_level_one())
condition(27, "SH", "SB")(switching(cab=Cab.NONE, passive_shunting=True))
condition(28, "FS LS SR OS NL UN PT SN RV", "SB")(switching(cab=Cab.NONE))
condition(29, POWERED, "NP")(switching(powered=False))
condition(32, "LS SR OS", "FS")(passing(signal(1000), *plain_line()))
condition(34, "UN SN", "OS")(entering_level_one(area(Mode.OS)))
condition(37, "SB FS LS OS PT", "SR", TWO)(pressing(Button.OVERRIDE))
condition(39, "UN SN", "TR")(passing(level_order(Level.ONE)))
condition(40, "FS SR", "OS", TWO)(reaching(Mode.OS))
condition(47, "NL", "SB")(switching(non_leading=False))
condition(49, "SH", "TR")(passing(p.DangerForShunting()))
condition(50, "SB FS LS OS PT", "SH", TWO)(acknowledging(Mode.SH))
condition(51, "FS LS SR OS", "SH", TWO)(reaching(Mode.SH))
condition(54, "SR", "TR")(passing(p.StopIfInStaffResponsible()))
condition(56, "FS LS SR OS UN", "SN")(passing(level_order(Level.NTC)))
condition(58, "SB", "SN", Level.NTC)(START)
condition(60, "SB", "UN", Level.ZERO)(START)
condition(61, "UN SN", "SH")(entering_level_one(area(Mode.SH)))
condition(62, "TR", "UN", Level.ZERO)(pressing(Button.ACKNOWLEDGE))
condition(63, "TR", "SN", Level.NTC)(pressing(Button.ACKNOWLEDGE))
condition(65, "SH FS LS SR OS", "TR")(passing(version=Version(3, 0)))
condition(67, "UN SN", "TR")(passing(level_order(Level.ONE), signal(10, kmh=0)))
condition(69, "FS LS OS", "TR")(lambda bench: bench.drive(-2, 20))
condition(70, "SB FS OS PT", "LS", TWO)(acknowledging(Mode.LS))
condition(71, "UN SN", "LS")(entering_level_one(area(Mode.LS)))
condition(72, "FS SR", "LS", TWO)(reaching(Mode.LS))
condition(73, "LS", "OS", TWO)(reaching(Mode.OS))
condition(74, "OS", "LS", TWO)(reaching(Mode.LS))


@condition(10, "SB", "FS", TWO)
@condition(31, "LS SR OS PT", "FS", TWO)
def get_an_authority(bench):
    ask_if_need_be(bench)
    authorise(bench, 1000)


def same_mode(bench):
    return [] if bench.dmi.mode is Mode.FS else [area(bench.dmi.mode)]


@condition(12, "FS LS OS", "TR")
def pass_the_end_with_the_antenna(bench):
    bench.pass_group(signal(30), *same_mode(bench))
    bench.drive(80, 25)


@condition(16, "FS LS OS", "TR", TWO)
def pass_the_end_with_the_front(bench):
    authorise(bench, 40, *same_mode(bench))
    bench.drive(60, 25)


@condition(17, "FS LS OS", "TR", TWO)
def miss_a_linked_group(bench):
    tell(bench, p.Linking((p.Link(bench.new_group(), 30, reaction=Reaction.TRIP),)))
    bench.drive(60, 25)


@condition(20, "SB FS LS SR OS", "TR", TWO)
def get_an_emergency_stop(bench):
    bench.send(m.UnconditionalEmergencyStop, 1)


@condition(20, "UN SN", "TR")
def enter_level_two_with_an_emergency_stop(bench):
    border_m = approach_level_two(bench, 30)
    authorise(bench, 1000)
    bench.send(m.UnconditionalEmergencyStop, 1)
    bench.drive(border_m + 1, 25)


@condition(22, "PS", "SB")
def open_a_desk_where_shunting_must_stop(bench):
    bench.pass_group(p.StopShuntingOnDeskOpening())
    bench.stop()
    bench.switch(cab=Cab.A)


@condition(26, "SH", "PS")
def continue_shunting(bench):
    bench.act(Button.CONTINUE_SHUNTING)
    bench.switch(cab=Cab.NONE, passive_shunting=True)


@condition(30, "SH", "SB")
def continue_shunting_without_the_signal(bench):
    bench.act(Button.CONTINUE_SHUNTING)
    bench.switch(cab=Cab.NONE)


@condition(35, "SN", "TR")
def select_shunting_in_a_national_trip(bench):
    bench.switch(national_trip=True)
    bench.act(Button.SHUNTING)


@condition(36, "SR", "TR", TWO)
def pass_an_unlisted_group(bench):
    bench.send(m.StaffResponsibleAuthorisation, 500, packets=(p.StaffResponsibleGroups(()),))
    bench.pass_group()


@condition(38, "SN", "TR")
def leave_the_level_in_a_national_trip(bench):
    bench.switch(national_trip=True)
    bench.pass_group(level_order(Level.ZERO))


@condition(41, "FS LS OS", "TR", TWO)
def hear_nothing(bench):
    values = NationalValues(contact_timeout_ms=5000, contact_reaction=Reaction.TRIP)
    tell(bench, p.NationalValuesOrder(values, (1,)))
    idle(bench, 6)


@condition(42, "SR", "TR")
def overrun_the_distance(bench):
    bench.act(EnterStaffResponsibleLimits(10, 20))
    bench.drive(41, 25)


@condition(43, "SR", "TR", TWO, first=Mode.FS)
def pass_the_former_end_too_late(bench):
    authorise(bench, 40)
    bench.act(Button.OVERRIDE)
    idle(bench, 61)
    bench.drive(60, 25)


def overriding_into(level):
    def provoke(bench):
        bench.act(Button.OVERRIDE)
        bench.pass_group(level_order(level))

    return provoke


condition(44, "UN SN", "SR")(overriding_into(Level.ONE))
condition(45, "UN SN", "SR")(overriding_into(Level.TWO))


@condition(46, "SB SH FS LS SR OS", "NL")
def select_non_leading(bench):
    bench.switch(non_leading=True)
    bench.act(Button.NON_LEADING)


@condition(52, "SH", "TR", first=Mode.FS)
def leave_the_shunting_area(bench):
    bench.pass_group(signal(1000), area(Mode.SH), p.ShuntingGroups(()))
    bench.pass_group()


@condition(59, "FS LS OS", "RV", TWO)
def acknowledge_reversing(bench):
    tell(bench, p.ReversingArea(0, 100), p.ReversingSupervision(500, 10))
    bench.switch(controller=Controller.BACKWARD)
    bench.act(Button.ACKNOWLEDGE)


@condition(66, "FS LS OS", "TR", TWO)
def pass_a_linked_group_the_wrong_way(bench):
    group = bench.lay_group(40, reverse=True)
    tell(bench, p.Linking((p.Link(group, 40, reaction=Reaction.NONE),)))
    bench.drive(50, 25)


@condition(68, "TR", "SH", first=Mode.SH)
def trip_into_level_zero_while_shunting(bench):
    bench.pass_group(p.DangerForShunting(), level_order(Level.ZERO))
    bench.stop()
    bench.act(Button.ACKNOWLEDGE, Button.ACKNOWLEDGE)
