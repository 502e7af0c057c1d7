"""What the kernel's tests do and look at, over and over.

After `bench.start`, the train is 200 m long and stands with its front at 20 m. The LRBG lies at
0 m, so an RBC's distances are locations. Without odometer error, the safe front ends lie 13 m
either side of the estimated one: Q_NVLOCACC, and 1 m for finding the balise.
"""

import math
from dataclasses import replace

from etcsim.conformance.laboratory.starts import NATIONAL_SYSTEM, TRAIN
from etcsim.conformance.laboratory.track import RBC, plain_line
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.states import Level, Validity
from etcsim.ports import HappeningKind
from etcsim.units import KMH

BOTH = Validity.BOTH


def authority(end_m, **fields):
    return p.RadioAuthority((p.Section(end_m),), **fields)


def signal(end_m, kmh=160, **fields):
    """A Level 1 authority. At 0 km/h it is a trip order."""
    return p.LevelOneAuthority((p.Section(end_m),), signal_speed_ms=kmh * KMH, **fields)


def authorise(bench, end, *packets, **fields):
    """From the RBC, on a plain line unless the packets describe another."""
    kinds = {type(packet) for packet in packets}
    line = [packet for packet in plain_line() if type(packet) not in kinds]
    given = end if isinstance(end, p.RadioAuthority) else authority(end)
    bench.send(m.MovementAuthority, given, packets=(*line, *packets), **fields)


def tell(bench, *packets, **fields):
    bench.send(m.GeneralMessage, packets=packets, **fields)


def area(mode, start_m=0, end_m=math.inf, **fields):
    return p.ModeProfile((p.ModeArea(start_m, end_m, mode, **fields),))


def option(level, acknowledgement_m=0):
    return p.LevelOption(level, NATIONAL_SYSTEM if level is Level.NTC else None, acknowledgement_m)


def level_order(level, at_m=None, acknowledgement_m=0):
    return p.LevelTransition(at_m, (option(level, acknowledgement_m),))


def call_order(rbc=RBC, **fields):
    return p.SessionOrder(True, rbc, validity=BOTH, **fields)


def end_order(rbc=RBC):
    return p.SessionOrder(False, rbc, validity=BOTH)


def approach_level_two(bench, border_m=100):
    """From another level: have a session, and the border announced. Returns its location."""
    group_m = bench.antenna_m + 1
    bench.pass_group(call_order(), level_order(Level.TWO, border_m))
    bench.stop()
    return group_m + border_m


def speeds(*steps, end_m=math.inf, length_delay=False):
    """Steps of (from_m, km/h)."""
    lines = (p.LineSpeed(at_m, kmh * KMH, length_delay) for at_m, kmh in steps)
    return p.SpeedProfile(tuple(lines), end_m)


def gradients(*steps, end_m=math.inf):
    return p.GradientProfile(tuple(p.Gradient(*step) for step in steps), end_m)


def restriction(identity, start_m, end_m, kmh, length_delay=False):
    return p.TemporarySpeedRestriction(identity, start_m, end_m, kmh * KMH, length_delay)


def train(length_m=200, **fields):
    return replace(TRAIN, braking=replace(TRAIN.braking, length_m=length_m), **fields)


def idle(bench, seconds):
    """Wait, in long cycles."""
    cycle_ms, bench.cycle_ms = bench.cycle_ms, 1000
    bench.wait(seconds)
    bench.cycle_ms = cycle_ms


def where(bench, condition, to_m, kmh=36):
    """The front end's location once the condition holds. At 36 km/h a cycle is 1 m."""
    assert not condition(), "it holds from the start"
    assert bench.drive(to_m, kmh, until=condition), f"it has not come to hold by {to_m} m"
    return bench.front_m


def kmh(speed_ms):
    return None if speed_ms is None else round(speed_ms / KMH, 1)


def permitted_kmh(bench):
    return kmh(bench.dmi.supervision.permitted_speed_ms)


def _on_the_track(bench, shown_m):
    return round(shown_m - bench.dmi.front_m + bench.front_m, 1)


def end_m(bench):
    """Of the authority, as the driver sees it."""
    return _on_the_track(bench, bench.dmi.planning.end_m)


def speeds_ahead(bench):
    """The MRSP as the driver sees it: the speed here in km/h, then each (from_m, km/h)."""
    steps = [(_on_the_track(bench, at_m), kmh(v)) for at_m, v in bench.dmi.planning.speeds]
    here = [speed for at_m, speed in steps if at_m <= bench.front_m][-1]
    return [here, *(step for step in steps if step[0] > bench.front_m)]


def texts(bench):
    return [each.text for each in bench.dmi.texts]


def clauses(bench, kind):
    found = (each for each in bench.unit.happenings if each.kind is kind)
    return [each.clause.removeprefix("SUBSET-026 ") for each in found]


def rejections(bench):
    return clauses(bench, HappeningKind.REJECTED)


def errors(centre):
    """Those that the train has reported to an RBC."""
    packets = (packet for message in centre.received for packet in message.packets)
    return [packet.error for packet in packets if isinstance(packet, p.ErrorReport)]


def brakes(bench):
    return bench.tiu.service_brake or bench.tiu.emergency_brake
