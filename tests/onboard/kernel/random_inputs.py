"""Anything that may come through the ports, in any order, most of it well formed."""

import math

from etcsim.conformance.laboratory.track import RBC, plain_line
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.codec import encode_message, encode_telegram
from etcsim.language.national import NationalValues
from etcsim.language.states import Direction, GroupId, Level, Mode, RbcId, Reaction, Validity
from etcsim.language.telegram import Telegram
from etcsim.ports import (
    Button,
    Cab,
    Controller,
    EnterDriverId,
    EnterLevel,
    EnterRbc,
    EnterRunningNumber,
    EnterStaffResponsibleLimits,
    EnterTrainData,
    Integrity,
)
from tests.onboard.kernel import moves

RBCS = [RBC, RBC, RBC, RbcId(1, 2)]
BUTTONS = [each for each in Button if each is not Button.ISOLATE]


def _authority_fields(rng, end_m):
    return rng.choice(
        [
            {},
            {"target_speed_ms": 10.0, "target_timeout_ms": 4000},
            {"danger_point": p.DangerPoint(end_m + 50)},
            {"overlap": p.Overlap(end_m + 90, end_m / 2, 3000, 5.0)},
            {"end_timer": p.EndTimer(3000, end_m / 2)},
        ]
    )


def _authority(rng):
    end_m = rng.choice([40, 150, 900])
    return moves.authority(end_m, **_authority_fields(rng, end_m))


def _packet(rng, near_m):
    """One that either medium may carry."""
    far_m, level = near_m + rng.choice([10, 100]), rng.choice(list(Level))
    values = NationalValues(
        contact_timeout_ms=rng.choice([None, 6000]),
        contact_reaction=rng.choice(list(Reaction)),
        staff_responsible_distance_m=rng.choice([80, math.inf]),
        location_accuracy_m=rng.choice([2, 12]),
    )
    link = p.Link(GroupId(1, rng.randrange(9)), far_m, reaction=rng.choice(list(Reaction)))
    crossing = p.UnprotectedCrossing(5.0, rng.choice([None, 40]))
    return rng.choice(
        [
            p.Linking((link,)),
            p.NationalValuesOrder(values, (1,), rng.choice([None, near_m])),
            moves.level_order(level, rng.choice([None, near_m]), 20),
            moves.restriction(rng.randrange(3), near_m, far_m, 20),
            moves.speeds((0, 60), (far_m, 30), end_m=rng.choice([far_m + 40, math.inf])),
            moves.gradients((0, rng.choice([-250, -20, 20]))),
            moves.call_order(rng.choice(RBCS)),
            moves.end_order(),
            p.RbcTransition(near_m, rng.choice(RBCS)),
            p.TrackConditions((p.Condition(near_m, far_m, rng.choice(list(p.ConditionKind))),)),
            p.LevelCrossing(1, far_m, far_m + 10, crossing),
            p.RouteSuitability((p.Suitability(far_m, gauges=p.LineGauges.GC),)),
            p.Adhesion(near_m, far_m),
            p.ReversingArea(0, far_m),
            p.ReversingSupervision(far_m, 10.0),
            p.PlainText(
                "text",
                start=p.TextStart(at_m=near_m),
                end=p.TextEnd(length_m=20, duration_ms=3000),
                confirmation=rng.choice(list(p.Confirmation)),
            ),
        ]
    )


def _description(rng):
    near_m = rng.choice([0, 30, 80])
    packets = [_packet(rng, near_m)]
    if rng.random() < 0.3:
        mode = rng.choice([Mode.OS, Mode.LS, Mode.SH])
        packets.append(moves.area(mode, near_m, near_m + 60, acknowledgement_m=40))
    return packets + [each for each in plain_line() if type(each) is not type(packets[0])]


def _flipped(rng, data):
    return (int.from_bytes(data) ^ 1 << rng.randrange(len(data) * 8)).to_bytes(len(data))


def _balises(bench, rng):
    own = [p.StopIfInStaffResponsible(), p.DangerForShunting(), p.DefaultInformation()]
    packets = rng.choice(
        [
            [moves.signal(rng.choice([40, 900]), rng.choice([0, 60, 60])), *_description(rng)],
            [_packet(rng, rng.choice([0, 30]))],
            [rng.choice(own)],
        ]
    )
    group, at_m = GroupId(1, rng.randrange(9)), bench.antenna_m + 2
    bench.balises.clear()
    if rng.random() < 0.2:
        bench.lay_balise(at_m, _flipped(rng, encode_telegram(Telegram(group, (packets[0],)))))
    else:
        bench.lay_group(at_m, *packets, group=group, linked=rng.random() < 0.8)
    return at_m + 15


def _radio(bench, rng):
    centre = bench.centre(rng.choice(RBCS))
    header = centre.header() | {"acknowledge": rng.random() < 0.3}
    parameters = (
        p.PositionReportParameters(2000, 30),
        p.AuthorityRequestParameters(9000, 1000, 4000),
    )
    message = rng.choice(
        [m.MovementAuthority(_authority(rng), packets=tuple(_description(rng)), **header)] * 6
        + [
            m.GeneralMessage(packets=parameters, **header),
            m.ShorteningRequest(_authority(rng), **header),
            m.StaffResponsibleAuthorisation(100, **header),
            m.ConditionalEmergencyStop(1, 120, rng.choice(list(Validity)), **header),
            m.UnconditionalEmergencyStop(1, **header),
            m.EmergencyStopRevocation(1, **header),
            m.TrackAheadFreeRequest(30, 90, **header),
            m.CoordinateAssignment(Direction.REVERSE, **header),
        ]
    )
    data = encode_message(message)
    if rng.random() < 0.1:
        centre.drop()
    else:
        centre.send_bits(_flipped(rng, data) if rng.random() < 0.15 else data)


def _driver(bench, rng):
    entries = [
        EnterDriverId("7"),
        EnterLevel(rng.choice(list(Level))),
        EnterRbc(RBC),
        EnterTrainData(moves.train(rng.choice([20, 400]), axle_load=rng.choice(list(p.AxleLoad)))),
        EnterRunningNumber(7),
    ]
    choices = [entries, [Button.START, Button.ACKNOWLEDGE], [Button.ACKNOWLEDGE] * 2]
    choices += [[rng.choice(BUTTONS)], [Button.OVERRIDE], [EnterStaffResponsibleLimits(10, 50)]]
    bench.odometry.speed_ms = 0.0
    for action in rng.choice(choices):
        bench.unit.act(action)


def _wires(rng):
    flag = rng.choice(["sleeping", "non_leading", "passive_shunting", "national_trip"])
    return rng.choice(
        [
            {"cab": rng.choice(list(Cab))},
            {"controller": rng.choice(list(Controller))},
            {"powered": True, "cab": Cab.A, "controller": Controller.FORWARD},
            {"powered": rng.random() < 0.7},
            {"integrity": rng.choice(list(Integrity))},
            {flag: rng.random() < 0.5},
        ]
    )


def play(bench, rng, moves_to_make, after_each_cycle):
    for _ in range(moves_to_make):
        if bench.dmi.mode is Mode.TR and rng.random() < 0.6:
            bench.stop()
            bench.act(Button.ACKNOWLEDGE, Button.ACKNOWLEDGE, Button.OVERRIDE)
        what = rng.choice("bbrrrddwmmt")
        if what == "b":
            bench.drive(_balises(bench, rng), 40, after_each_cycle)
        elif what == "r":
            _radio(bench, rng)
        elif what == "d":
            _driver(bench, rng)
        elif what == "w":
            bench.switch(**_wires(rng))
        elif what == "m":
            to_m = bench.front_m + rng.choice([-10, 30, 30, 90])
            bench.drive(to_m, rng.choice([15, 50]), after_each_cycle)
        else:
            bench.odometry.speed_ms = 0.0
            bench.wait(rng.choice([6, 17]), after_each_cycle)
        bench.wait(1, after_each_cycle)
