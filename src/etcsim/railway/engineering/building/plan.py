"""The parts of the plan, put together."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from etcsim.railway.along import Marks
from etcsim.railway.engineering.boundaries import route_setting_s, slow_links_s
from etcsim.railway.engineering.building.gaps import gaps
from etcsim.railway.engineering.building.groups import Groups
from etcsim.railway.engineering.building.routes import RouteTable
from etcsim.railway.engineering.building.sections import Sections
from etcsim.railway.engineering.building.signals import build_signal, place_signals
from etcsim.railway.engineering.couplings import with_formations
from etcsim.railway.engineering.identities import number_engines
from etcsim.railway.engineering.journeys import MissionDraft
from etcsim.railway.engineering.layout import number_rbcs
from etcsim.railway.engineering.overlaps import with_timer
from etcsim.railway.engineering.review import review
from etcsim.railway.engineering.shunting import kept_within_area
from etcsim.railway.engineering.site import Halt, Site
from etcsim.railway.plan import Mission, Plan, TimetabledTrain
from etcsim.railway.trackside import Balise, Start
from etcsim.scenario import Scenario
from etcsim.scenario.disturbing import delays_s
from etcsim.scenario.model.stock import RollingStock
from etcsim.scenario.model.timetable import Call
from etcsim.scenario.problems import refuse
from etcsim.units import KMH, milliseconds


def build(site: Site, explicit: Scenario) -> Plan:
    """The plan of the site's scenario, from its design. Raises ScenarioError."""
    scenario = site.scenario
    signalling = place_signals(site, explicit)
    groups = Groups(site, explicit, signalling)
    placed = [(way, signal) for way in site.ways for signal in signalling.signals[way]]
    signals = {s.id: build_signal(site, way, s, groups.at_signals.get(s.id)) for way, s in placed}
    for name, slot in groups.repositioning.items():
        signals[name] = replace(signals[name], repositioning_group=slot.id)
    sections = Sections(site, explicit, signals)
    sections.warn_of_fouling(signalling)
    signals = {s.id: with_timer(site, way, s, signals[s.id], sections.profile) for way, s in placed}
    table = RouteTable(site, explicit, signalling, signals, sections)
    trains = with_formations(scenario, site.couplings, _trains(site, table, groups))
    missions = (mission for train in trains.values() for mission in train.every_mission())
    starts = {m.route: Start(m.body, m.route, m.group) for m in missions}
    plan = Plan(
        scenario=scenario,
        tracks=scenario.tracks,
        national_values=scenario.national_values,
        engineering=scenario.engineering,
        latency=scenario.latency,
        radio=scenario.radio,
        starts=tuple(starts.values()),
        network=site.directions.network(site.wrong_lines_needed),
        trains=trains,
        rbcs=number_rbcs(scenario),
        signals=signals,
        sections=sections.by_name,
        routes=table.routes,
        routes_from=table.by_entry(),
        groups=groups.by_name,
        groups_by_identity={(g.nid_c, g.nid_bg): g for g in groups.by_name.values()},
        area_profile=site.areas,
        section_profile=sections.profile,
        signal_marks=Marks((*signal.position[:2], signal) for signal in signals.values()),
        group_marks=Marks((*group.position[:2], group) for group in groups.by_name.values()),
        balise_marks=Marks(
            (group.position.track, at_m, Balise(group, number))
            for group in groups.by_name.values()
            for number, at_m in enumerate(group.balises_m)
        ),
        stop_marks=Marks((t.id, stop.at_m, stop.id) for t in scenario.tracks for stop in t.stops),
        border_marks=Marks((*border.position[:2], border) for border in groups.borders.values()),
    )
    if scenario.routes is not None or not scenario.engineering.add_signals:
        refuse(gaps(plan, table.keys))
    doubts = review(plan, {signal.id: signal.key for _, signal in placed})
    return replace(plan, warnings=(*site.warnings, *doubts))


def _trains(site: Site, table: RouteTable, groups: Groups) -> dict[str, TimetabledTrain]:
    def mission(draft: MissionDraft, stops: Sequence[Call]) -> Mission:
        way, s_m = site.lines.locate(draft.body.end)
        group = groups.first_group(way, Halt(s_m, draft.origin.stop, draft))
        assert group is not None  # Groups has refused a line without one.
        route, area = table.for_start(draft).id, site.area(way, s_m)
        network = site.directions.network(draft.wrong_lines)
        if stops[draft.origin.index].shunts:
            network = kept_within_area(site, network, draft)
        others = tuple(mission(other, stops) for other in draft.others)
        return Mission(
            draft.origin,
            draft.body,
            draft.calls,
            route,
            group.id,
            area,
            network,
            others,
            draft.goes_on,
        )

    @cache
    def stock(name: str, performance: float | None) -> RollingStock:
        given = scenario.rolling_stock[name]
        return given.model_copy(update={"performance": performance}) if performance else given

    def due_ms(index: int) -> int:
        train, first = scenario.trains[index], site.missions[index][0]
        due_s = train.due_s + delays_s(scenario, train)[0]
        if train.enters_kmh is not None:
            lead_in_m = site.network.distance_m(first.body.end, first.calls[0].position)
            due_s -= lead_in_m / (train.enters_kmh * KMH) + slow_links_s(scenario)
            route = table.for_start(first)
            if route.moving_block and route.exit:
                due_s -= route_setting_s(scenario)
        return milliseconds(max(due_s, 0))

    scenario = site.scenario
    engines = number_engines(scenario)
    return {
        train.id: TimetabledTrain(
            id=train.id,
            nid_engine=engines[index],
            stock=stock(train.stock, train.performance),
            depart_ms=due_ms(index),
            missions=tuple(mission(draft, train.stops) for draft in site.missions[index]),
            entry=index,
            priority=train.priority,
            entry_speed_ms=(train.enters_kmh or 0.0) * KMH,
        )
        for index, train in enumerate(scenario.trains)
    }
