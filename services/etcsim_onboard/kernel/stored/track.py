"""Static speeds, gradients and adhesion (SUBSET-026 3.7.3, 3.11, 3.18.4.6)."""

import math
from collections.abc import Iterator

from etcsim.braking.track import BrakingDistanceLimit, Restriction, RestrictionKind
from etcsim.language import packets
from etcsim.language.packets import AxleLoadArea, BrakingDistanceArea, CategoryKind, LineSpeed
from etcsim.language.states import Mode
from etcsim.ports import TrainData
from etcsim_onboard.kernel.inputs.delivery import Delivery
from etcsim_onboard.kernel.inputs.intake import Intake
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.position import TrainPosition
from etcsim_onboard.kernel.state.status import UnitStatus
from etcsim_onboard.kernel.state.storage import Storage
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages
from etcsim_onboard.kernel.stored.profile import ROUNDING_M, Profile
from etcsim_onboard.kernel.tables import functions
from etcsim_onboard.kernel.tables.acceptance import Information
from etcsim_onboard.kernel.tables.retention import Stored


def line_speed_ms(step: LineSpeed, train: TrainData) -> float:
    """The speed for the train's categories (SUBSET-026 3.11.3.2.3, 3.11.3.2.6)."""
    cant_mm, cant_speed_ms, other_speed_ms, replaced = 0, step.speed_ms, math.inf, False
    for each in step.categories:
        if each.kind is CategoryKind.CANT_DEFICIENCY:
            if cant_mm < each.category <= train.cant_deficiency_mm:
                cant_mm, cant_speed_ms = each.category, each.speed_ms
        elif each.category & train.categories:
            other_speed_ms = min(other_speed_ms, each.speed_ms)
            replaced = replaced or each.kind is CategoryKind.REPLACING
    return other_speed_ms if replaced else min(cant_speed_ms, other_speed_ms)


class TrackDescription:
    def __init__(
        self,
        status: UnitStatus,
        position: TrainPosition,
        storage: Storage,
        intake: Intake,
        modes: Modes,
        messages: SystemMessages,
    ) -> None:
        self._status = status
        self._position = position
        self._storage = storage
        self._modes = modes
        self._messages = messages
        self._speeds: Profile[LineSpeed] = Profile()
        self._gradients: Profile[float] = Profile()
        self._axle_loads: Profile[AxleLoadArea] = Profile()
        self._braking_distances: Profile[BrakingDistanceArea] = Profile()
        self._adhesion: Profile[bool] = Profile()
        self.slippery_by_driver = False
        self.slippery = False
        self._restrictions: list[Restriction] = []
        self._seen_train: TrainData | None = None
        self._seen_speeds, self._seen_loads = self._speeds.stretches, self._axle_loads.stretches

        intake.on(packets.SpeedProfile, Information.STATIC_SPEED_PROFILE, self._take_speeds)
        intake.on(packets.GradientProfile, Information.GRADIENT_PROFILE, self._take_gradients)
        intake.on(packets.AxleLoadProfile, Information.AXLE_LOAD_SPEED_PROFILE, self._take_loads)
        intake.on(
            packets.PermittedBrakingDistance,
            Information.PERMITTED_BRAKING_DISTANCE,
            self._take_braking_distances,
        )
        intake.on(packets.Adhesion, Information.ADHESION_FACTOR, self._take_adhesion)
        storage.on_delete(Stored.STATIC_SPEED_PROFILE, self._speeds.clear)
        storage.on_delete(Stored.GRADIENT_PROFILE, self._gradients.clear)
        storage.on_delete(Stored.AXLE_LOAD_SPEED_PROFILE, self._axle_loads.clear)
        storage.on_delete(Stored.PERMITTED_BRAKING_DISTANCE, self._braking_distances.clear)
        storage.on_delete(Stored.TRACKSIDE_ADHESION, self._adhesion.clear)
        storage.on_delete(Stored.DRIVER_ADHESION, self._reset_driver_adhesion)
        for profile in (self._speeds, self._gradients, self._axle_loads, self._braking_distances):
            storage.on_shorten(profile.cut)

    def _take_speeds(self, packet: packets.SpeedProfile, delivery: Delivery) -> None:
        starts = [delivery.origin_m + step.start_m for step in packet.steps]
        ends = [*starts, delivery.origin_m + packet.end_m]
        self._speeds.replace(ends[0], zip(starts, ends[1:], packet.steps, strict=True))
        self._changed()

    def _take_gradients(self, packet: packets.GradientProfile, delivery: Delivery) -> None:
        starts = [delivery.origin_m + step.start_m for step in packet.steps]
        ends = [*starts, delivery.origin_m + packet.end_m]
        values = [step.permille for step in packet.steps]
        self._gradients.replace(ends[0], zip(starts, ends[1:], values, strict=True))
        self._changed()

    def _take_loads(self, packet: packets.AxleLoadProfile, delivery: Delivery) -> None:
        origin_m = delivery.origin_m
        areas = [(origin_m + area.start_m, origin_m + area.end_m, area) for area in packet.areas]
        from_m = areas[0][0] if areas else origin_m + (packet.clear_from_m or 0.0)
        self._axle_loads.replace(from_m, areas)
        self._changed()

    def _take_braking_distances(
        self, packet: packets.PermittedBrakingDistance, delivery: Delivery
    ) -> None:
        origin_m = delivery.origin_m
        areas = [(origin_m + area.start_m, origin_m + area.end_m, area) for area in packet.areas]
        from_m = areas[0][0] if areas else origin_m + (packet.clear_from_m or 0.0)
        self._braking_distances.replace(from_m, areas)
        self._changed()

    def _take_adhesion(self, packet: packets.Adhesion, delivery: Delivery) -> None:
        start_m, end_m = delivery.origin_m + packet.start_m, delivery.origin_m + packet.end_m
        self._adhesion.replace(start_m, [(start_m, end_m, True)] if packet.slippery else [])
        self._changed()

    def _changed(self) -> None:
        rear_m = self._position.min_front_m - self._position.length_m
        for profile in (
            self._speeds,
            self._gradients,
            self._axle_loads,
            self._braking_distances,
            self._adhesion,
        ):
            if profile.stretches:
                profile.forget(rear_m)
        self._storage.touch()

    def forget_behind(self, location_m: float) -> None:
        """The train has grown, perhaps over track that it never ran on (SUBSET-026 3.18.3.8)."""
        self._speeds.start_at(location_m)
        self._gradients.start_at(location_m)

    def set_driver_adhesion(self, slippery: bool) -> str:
        if not self._status.national.driver_may_set_adhesion:
            return "the national values leave adhesion to the trackside"
        self.slippery_by_driver = slippery
        self._storage.touch()
        return ""

    def _reset_driver_adhesion(self) -> None:
        self.slippery_by_driver = False

    def shortfall(self, delivery: Delivery, end_m: float) -> str:
        """What is unknown between the front end and a location, counting what came with it."""
        speeds, gradients = (
            delivery.find(packets.SpeedProfile),
            delivery.find(packets.GradientProfile),
        )
        front_m, origin_m = self._position.front_m, delivery.origin_m
        for name, packet, known_m in (
            ("speeds", speeds, self._speeds.known_to_m(front_m)),
            ("gradients", gradients, self._gradients.known_to_m(front_m)),
        ):
            if packet is not None:
                start_m = packet.steps[0].start_m if packet.steps else packet.end_m
                if origin_m + start_m <= max(known_m, front_m) + ROUNDING_M:
                    known_m = origin_m + packet.end_m
            if known_m == -math.inf:
                return f"no {name} are known at the front of the train"
            if known_m + ROUNDING_M < end_m:
                return f"the {name} end {end_m - known_m:.1f} m short of it"
        return ""

    def review(self) -> None:
        position, mode = self._position, self._status.mode
        entering = False
        if mode in functions.WITH_AUTHORITY:
            start_m = max(self._speeds.start_m, self._gradients.start_m)
            if position.front_m + ROUNDING_M < start_m < math.inf:
                self._modes.hold(69)
            entering = not position.min_rear_passed(start_m)
        # SUBSET-026 4.4.9.1.4, 4.4.12.1.7
        self._messages.show(SystemMessage.ENTERING_FS, entering and mode is Mode.FS)
        self._messages.show(SystemMessage.ENTERING_OS, entering and mode is Mode.OS)
        if self.slippery_by_driver and not self._status.national.driver_may_set_adhesion:
            self._storage.delete(Stored.DRIVER_ADHESION)
        self.slippery = self.slippery_by_driver or any(
            position.max_front_passed(start_m) and not position.min_rear_passed(end_m)
            for start_m, end_m, _ in self._adhesion.stretches
        )

    def restrictions(self, train: TrainData) -> list[Restriction]:
        """The same ones for as long as only the authority changes."""
        speeds, loads = self._speeds.stretches, self._axle_loads.stretches
        if not (
            train is self._seen_train and speeds is self._seen_speeds and loads is self._seen_loads
        ):
            self._seen_train, self._seen_speeds, self._seen_loads = train, speeds, loads
            self._restrictions = list(self._restrict(train))
        return self._restrictions

    def _restrict(self, train: TrainData) -> Iterator[Restriction]:
        for start_m, end_m, step in self._speeds.stretches:
            speed_ms = line_speed_ms(step, train) if step.categories else step.speed_ms
            to_m = end_m if end_m > start_m else start_m + ROUNDING_M  # SUBSET-026 3.6.3.2.2 e)
            yield Restriction(start_m, to_m, speed_ms, RestrictionKind.STATIC, step.length_delay)
        for start_m, end_m, area in self._axle_loads.stretches:
            speeds = [each.speed_ms for each in area.speeds if each.category <= train.axle_load]
            if speeds:
                kind = RestrictionKind.AXLE_LOAD
                yield Restriction(start_m, end_m, min(speeds), kind, area.length_delay)

    def braking_distance_limits(self) -> list[BrakingDistanceLimit]:
        return [
            BrakingDistanceLimit(start_m, end_m, a.distance_m, a.permille, a.by_service_brake)
            for start_m, end_m, a in self._braking_distances.stretches
        ]

    def gradients(self) -> tuple[list[tuple[float, float]], float]:
        """The steps as (start, permille), and where the last one ends."""
        stretches = self._gradients.stretches
        steps = [(start_m, permille) for start_m, _, permille in stretches]
        return steps, stretches[-1][1] if stretches else -math.inf

    def slippery_areas(self) -> list[tuple[float, float]]:
        return [(start_m, end_m) for start_m, end_m, _ in self._adhesion.stretches]
