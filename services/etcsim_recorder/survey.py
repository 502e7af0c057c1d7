"""Takes from the plan what a recording keeps of the railway."""

from typing import Any

from etcsim.federation.commands import entries
from etcsim.railway.geometry import Position
from etcsim.railway.plan import Plan, TimetabledTrain
from etcsim.recording import layout
from etcsim.scenario.disturbing import delays_s
from etcsim.scenario.model.expectations import FIGURES
from etcsim.scenario.model.layout import Track
from etcsim.scenario.model.values import TrackEnd


def survey(plan: Plan) -> layout.Layout:
    """The layout to store."""
    scenario = plan.scenario
    return layout.Layout(
        name=scenario.name,
        attribution=scenario.attribution,
        seed=scenario.seed,
        tracks=[_track(track) for track in scenario.tracks],
        joins=[_ends(join) for join in scenario.joins],
        points=[
            layout.Points(id=p.id, toe=_end(p.toe), normal=_end(p.normal), reverse=_end(p.reverse))
            for p in scenario.points
        ],
        crossings=[
            layout.Crossing(id=c.id, first=_ends(c.first), second=_ends(c.second), slip=c.slip)
            for c in scenario.crossings
        ],
        stops=[
            layout.Place(id=stop.id, track=track.id, at_m=stop.at_m)
            for track in scenario.tracks
            for stop in track.stops
        ],
        stations={station.id: list(station.stops) for station in scenario.stations},
        signals=[_place(signal.id, signal.position) for signal in plan.signals.values()],
        groups=[_place(group.id, group.position) for group in plan.groups.values()],
        sections=[
            layout.Section(
                id=s.id,
                parts=[(p.track, p.from_m, p.to_m) for p in s.stretches],
                moving_block=s.moving_block,
            )
            for s in plan.sections.values()
        ],
        features=[each for track in scenario.tracks for each in _features(track)],
        trains=_trains(plan),
        strict=scenario.strict,
        expectations=[
            layout.Expectation(train=wish.train, key=key, value=value)
            for wish in scenario.expect
            for key, value in wish.model_dump(include=set(FIGURES), exclude_none=True).items()
        ],
        conduct=[
            wish.model_dump(mode="json", exclude_defaults=True)
            for wish in scenario.expect
            if wish.then or wish.eventually or wish.never
        ],
        triggers={name: str(entry.when) for name, entry in entries(scenario) if entry.when},
    )


def _end(end: TrackEnd) -> layout.End:
    return end.track, end.side == "end"


def _ends(ends: tuple[TrackEnd, TrackEnd]) -> tuple[layout.End, layout.End]:
    return _end(ends[0]), _end(ends[1])


def _place(name: str, position: Position) -> layout.Place:
    return layout.Place(id=name, track=position.track, at_m=position.at_m, down=not position.up)


def _track(track: Track) -> layout.Track:
    return layout.Track(
        id=track.id,
        length_m=track.length_m,
        speeds=[(step.from_m, step.kmh) for step in track.speeds],
        down_speeds=[(step.from_m, step.kmh_going(up=False)) for step in track.speeds],
        coordinates=list(track.coordinates),
        gradients=[(step.from_m, step.permille) for step in track.gradients],
        levels=[(s.from_m, s.level, s.rbc if s.level in ("2", "3") else "") for s in track.levels],
    )


def _features(track: Track) -> list[layout.Feature]:
    found = [
        *(("level_crossing", it.id, it.from_m, it.to_m) for it in track.level_crossings),
        *((it.kind, "", it.from_m, it.to_m) for it in track.conditions),
        *(("text", f'"{it.text}"', it.from_m, it.to_m) for it in track.texts),
        *(("kilometre_post", f"km {it.km:.10g}", it.at_m, it.at_m) for it in track.kilometre_posts),
    ]
    return [
        layout.Feature(kind=kind, name=name, track=track.id, from_m=from_m, to_m=to_m)
        for kind, name, from_m, to_m in found
    ]


def _coupling(train: TimetabledTrain, number: int) -> dict[str, Any]:
    """What a train does with another at a call, if anything."""
    calls = (call for it in train.missions for call in (it.origin, *it.calls))
    for call in (it for it in calls if it.index == number) if train.couples else ():
        others = {
            "joined_by": call.joined_by,
            "splits_off": call.splits_off,
            "joins" if number else "splits_from": call.host,
        }
        for kind, other in others.items():
            if other:
                return {"coupling": kind, "other_train": other}
    return {}


def _trains(plan: Plan) -> list[layout.Train]:
    scenario = plan.scenario
    return [
        layout.Train(
            id=train.id,
            stock=train.stock,
            category=train.category,
            length_m=plan.trains[train.id].stock.length_m,
            max_speed_kmh=scenario.rolling_stock[train.stock].max_speed_kmh,
            depart_s=train.depart_s,
            nid_engine=plan.trains[train.id].nid_engine,
            calls=[
                layout.Call(
                    stop=call.stop,
                    arrive_s=call.booked_arrival_s if number else None,
                    dwell_s=0 if call.passes else call.dwell_s,
                    depart_s=call.booked_departure_s,
                    disturbance_s=delay_s,
                    passes=call.passes or (not number and train.enters_kmh is not None),
                    **_coupling(plan.trains[train.id], number),
                )
                for number, (call, delay_s) in enumerate(
                    zip(train.stops, delays_s(scenario, train), strict=True)
                )
            ],
        )
        for train in scenario.trains
    ]
