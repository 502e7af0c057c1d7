"""The stages of engineering, in order, and the plan that they add up to."""

from dataclasses import replace

from etcsim.railway.along import Marks
from etcsim.railway.engineering.balises import BaliseLayer
from etcsim.railway.engineering.detection import cut_sections
from etcsim.railway.engineering.guards import Guards
from etcsim.railway.engineering.identities import apply_linking, number_engines, number_groups
from etcsim.railway.engineering.journeys import Leg
from etcsim.railway.engineering.layout import number_rbcs
from etcsim.railway.engineering.lines import Way
from etcsim.railway.engineering.review import review
from etcsim.railway.engineering.routes import RouteFinder
from etcsim.railway.engineering.signalling import Post, Signaller, Signalling
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.stopping import Stopping
from etcsim.railway.engineering.transitions import Transitions
from etcsim.railway.plan import Mission, Plan, Train
from etcsim.railway.trackside import Balise, Border, Signal, Start
from etcsim.scenario import Scenario
from etcsim.units import KMH, milliseconds


def engineer(scenario: Scenario) -> Plan:
    """The plan of a scenario, always the same. Raises ScenarioError if there can be none."""
    site = Site(scenario)
    lines, legs = site.lines, site.legs

    signalling = Signaller(site).signal()
    sections, section_profile = cut_sections(site, signalling)
    layer, borders = _lay_balises(site, signalling)
    groups = number_groups(site, [slot for line in lines.all for slot in layer.bed.on_line(line)])
    apply_linking(site, groups)

    posts = [(way, p) for line in lines.all for way in line.ways for p in signalling.posts[way]]
    signals = {post.id: _signal(site, way, post) for way, post in posts}
    finder = RouteFinder(site, signalling, section_profile)
    routes_from = {post.id: finder.from_signal(way, post) for way, post in posts}

    def mission(leg: Leg) -> Mission:
        way, s_m = lines.locate(leg.body.end)
        group = layer.first_groups[way, s_m, leg.reversed]
        route = finder.for_start(leg).id
        area, network = site.area(way, s_m), site.directions.network(leg.wrong_lines)
        return Mission(leg.origin, leg.body, leg.calls, route, group, area, network)

    engines = number_engines(scenario)
    trains = {
        train.id: Train(
            id=train.id,
            nid_engine=engines[index],
            stock=scenario.rolling_stock[train.stock],
            depart_ms=milliseconds(train.depart_s),
            missions=tuple(map(mission, legs[index])),
            entry=index,
        )
        for index, train in enumerate(scenario.trains)
    }
    starts = {m.route: Start(m.body, m.route, m.group) for t in trains.values() for m in t.missions}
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
        sections=sections,
        routes=finder.routes,
        routes_from=routes_from,
        groups=groups,
        groups_by_identity={(group.nid_c, group.nid_bg): group for group in groups.values()},
        area_profile=site.areas,
        section_profile=section_profile,
        signal_marks=Marks((*signal.position[:2], signal) for signal in signals.values()),
        group_marks=Marks((*group.position[:2], group) for group in groups.values()),
        balise_marks=Marks(
            (group.position.track, at_m, Balise(group, number))
            for group in groups.values()
            for number, at_m in enumerate(group.balises_m)
        ),
        stop_marks=Marks((t.id, stop.at_m, stop.id) for t in scenario.tracks for stop in t.stops),
        border_marks=Marks((*border.position[:2], border) for border in borders),
    )
    doubts = review(plan, {post.id: post.key for _, post in posts})
    return replace(plan, warnings=(*site.warnings, *doubts))


def _lay_balises(site: Site, signalling: Signalling) -> tuple[BaliseLayer, list[Border]]:
    layer = BaliseLayer(site, signalling)
    stopping = Stopping(site)
    transitions = Transitions(site, signalling, layer, stopping)
    guards = Guards(site, signalling, layer.bed, stopping)
    ways = [way for line in site.lines.all for way in line.ways]
    used = [way for way in ways if way in site.used]
    layer.lay_given()
    for way in used:
        layer.lay_at_signals(way)
    for way in ways:
        transitions.lay_borders(way)
    for way in used:
        layer.lay_at_starts(way)
    transitions.lay_approaches()
    for stage in (layer.lay_infill, layer.lay_repeaters, layer.lay_before_targets, layer.fill_gaps):
        for way in used:
            stage(way)
    # These come last, so that the brakes of the trains have no say in the other groups' names.
    transitions.lay_warnings()
    for way in used:
        guards.lay(way)
    return layer, transitions.borders


def _signal(site: Site, way: Way, post: Post) -> Signal:
    own = post.given.release_kmh if post.given else None
    release = site.scenario.engineering.release_kmh if own is None else own
    position = way.position(post.s_m)
    return Signal(
        id=post.id,
        position=position,
        overlap=way.between(post.s_m, post.danger_m),
        area=site.area(way, post.s_m - 1),
        group=post.group,
        stand_m=post.stand_m,
        release=release if isinstance(release, str) else release * KMH,
        added=post.given is None,
    )
