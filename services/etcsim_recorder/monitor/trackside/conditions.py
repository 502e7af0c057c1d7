"""A train is told of the conditions that it runs into, and keeps off unsuitable track."""

from math import inf
from typing import Final, NamedTuple

from etcsim.language import packets
from etcsim.language.packets import ConditionKind as Kind
from etcsim.scenario.model import features
from etcsim.scenario.model.stock import RollingStock
from etcsim_recorder.monitor.findings import Blame, Findings, Rule
from etcsim_recorder.monitor.line import AXLE_LOADS, Line
from etcsim_recorder.monitor.orders import Orders
from etcsim_recorder.monitor.trace import SUPERVISED, Trace
from etcsim_recorder.monitor.trackside.description import PLACE_M

_TOLD: Final = Rule(
    "track_misdescribed",
    "A supervised train is told of low adhesion, of a powerless section, of where a brake may not "
    "be used and of where it should not stop, before it gets there (SUBSET-026 3.12.1, 3.18.4.6).",
)
_SUITS: Final = Rule(
    "unsuitable_route",
    "A train keeps off track whose axle load, loading gauge or traction system it does not suit "
    "(SUBSET-026 3.12.2).",
)
_SHUNTS_WITHIN: Final = Rule(
    "danger_point_passed",
    "A train in Shunting is tripped when it leaves its shunting area (SUBSET-026 4.4.8.1.1).",
)
_TRIPPED_WITHIN_M: Final = 125.0
"""From the last sample within the area: the room for a balise group, and two seconds' run."""

_SLIPPERY: Final = -1
_UNSUITABLE: Final = -2
"""Beside the values of M_TRACKCOND."""
_SAID_BY: Final[dict[str, tuple[int, ...]]] = {
    "low_adhesion": (_SLIPPERY,),
    "powerless_section": (Kind.MAIN_SWITCH_OFF.value, Kind.LOWER_PANTOGRAPH.value),
    "change_of_traction": (Kind.LOWER_PANTOGRAPH.value,),
    "non_stopping_area": (Kind.NON_STOPPING.value,),
    "no_regenerative_brake": (Kind.NO_REGENERATIVE_BRAKE.value,),
    "no_magnetic_shoe_brake": (Kind.NO_MAGNETIC_SHOE_BRAKE.value,),
    "no_eddy_current_service_brake": (Kind.NO_EDDY_CURRENT_SERVICE_BRAKE.value,),
    "no_eddy_current_emergency_brake": (Kind.NO_EDDY_CURRENT_EMERGENCY_BRAKE.value,),
}
"""The conditions on which safety rests, and what may stand for each in a packet."""
_SYSTEMS: Final = ("", "ac_25kv", "ac_15kv", "dc_3kv", "dc_1500v", "dc_750v")
"""By M_VOLTAGE."""


class _Told(NamedTuple):
    kind: int
    from_m: float
    to_m: float


class ConditionWatch:
    """Watches one train. Whatever it was once told counts, which favours the trackside."""

    def __init__(self, trace: Trace, line: Line, orders: Orders, findings: Findings) -> None:
        self._trace, self._line, self._orders, self._findings = trace, line, orders, findings
        self._told: set[_Told] = set()
        self._judged_to_m = trace.run_m
        self._was_supervised = False
        self._shunts_to_m = inf

    def take(self, packet: packets.TrackPacket, at_m: float) -> None:
        """Keep what a packet says of conditions. It measures from the run `at_m`."""
        told: list[tuple[int, float, float]] = []
        if isinstance(packet, packets.TrackConditions):
            told = [(area.kind.value, area.start_m, area.end_m) for area in packet.areas]
        elif isinstance(packet, packets.Adhesion) and packet.slippery:
            told = [(_SLIPPERY, packet.start_m, packet.end_m)]
        elif isinstance(packet, packets.RouteSuitability):
            stock = self._trace.stock
            told = [(_UNSUITABLE, it.at_m, it.at_m) for it in packet.changes if _bars(it, stock)]
        if told:
            kept = {
                it for it in self._told if it.kind == _UNSUITABLE or it.to_m > self._judged_to_m
            }
            self._told = kept | {_Told(kind, at_m + a, at_m + b) for kind, a, b in told}

    def change_ends(self) -> None:
        """What lay ahead no longer does."""
        self._told.clear()

    def judge(self, authority_from: Blame | None) -> None:
        """At each sample: the areas that the front end has run into since the last."""
        trace = self._trace
        self._judge_shunting()
        to_m, is_supervised = trace.run_m - PLACE_M, trace.mode in SUPERVISED
        trackside = authority_from if self._was_supervised else None
        for from_m, end_m, area, up in self._line.areas_beginning(trace, self._judged_to_m, to_m):
            if why := _misfit(area, up, trace.stock):
                was_told = any(
                    it.kind == _UNSUITABLE and it.from_m < from_m + PLACE_M for it in self._told
                )
                blame = None if was_told else trackside
                blame = blame or self._findings.earlier(trace) or self._orders.blame(trace)
                cause = f"{trace.name} ran onto track that {why}, at {trace.where(from_m)}"
                self._findings.add(_SUITS, trace, trace.passed_ms(from_m), cause, blame)
            kinds = _SAID_BY.get(area.kind)
            if kinds and trackside and is_supervised and not self._covers(kinds, from_m, end_m):
                cause = (
                    f"{trace.name} ran into the {area.kind.replace('_', ' ')} from "
                    f"{trace.where(from_m)}, and had not been told of it"
                )
                self._findings.add(_TOLD, trace, trace.passed_ms(from_m), cause, trackside)
        self._judged_to_m = max(self._judged_to_m, to_m)
        # The front must have been short of an area when it last had an authority.
        self._was_supervised = is_supervised and (self._was_supervised or not self._is_at_one())

    def _judge_shunting(self) -> None:
        trace = self._trace
        if trace.mode != "SH":
            self._shunts_to_m = inf
        elif self._line.is_for_shunting(trace):
            self._shunts_to_m = trace.run_m + _TRIPPED_WITHIN_M
        elif trace.run_m > self._shunts_to_m:
            blame = self._findings.earlier(trace) or self._orders.blame(trace)
            cause = f"{trace.name} ran on in Shunting beyond its shunting area"
            self._findings.add(_SHUNTS_WITHIN, trace, trace.t_ms, cause, blame)
            self._shunts_to_m = inf

    def _is_at_one(self) -> bool:
        trace = self._trace
        return bool(self._line.areas_beginning(trace, self._judged_to_m, trace.run_m + PLACE_M))

    def _covers(self, kinds: tuple[int, ...], from_m: float, to_m: float) -> bool:
        return any(
            it.kind in kinds and it.from_m < from_m + PLACE_M and it.to_m > to_m - PLACE_M
            for it in self._told
        )


def _misfit(area: features.Condition, up: bool, stock: RollingStock) -> str:
    """Why a train may not enter an area, if it may not."""
    if isinstance(area, features.ChangeOfTraction):
        system, own = area.after if up else area.before, stock.traction_systems
        return f"has {system}" if own and system not in own and "diesel" not in own else ""
    if not isinstance(area, features.RouteSuitability):
        return ""
    most = area.max_axle_load
    if most is not None and AXLE_LOADS.index(stock.axle_load) > AXLE_LOADS.index(most):
        return f"bears axle loads up to {most}"
    fits = area.loading_gauges is None or stock.loading_gauge in area.loading_gauges
    return "" if fits else f"does not admit loading gauge {stock.loading_gauge}"


def _bars(change: packets.Suitability, stock: RollingStock) -> bool:
    """SUBSET-026 3.12.2.3"""
    if change.axle_load is not None:
        return AXLE_LOADS.index(stock.axle_load) > change.axle_load
    if change.gauges is not None:
        return packets.LineGauges[stock.loading_gauge] not in change.gauges
    voltage = change.traction.voltage if change.traction else packets.Voltage.NONE
    own = stock.traction_systems
    return bool(own) and "diesel" not in own and _SYSTEMS[voltage] not in own
