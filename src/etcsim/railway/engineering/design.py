"""The stages that add to a scenario what it leaves out, in order."""

from collections import defaultdict

from etcsim.railway.engineering.balises import BaliseLayer
from etcsim.railway.engineering.detection import cut_sections
from etcsim.railway.engineering.directions import preferred_direction
from etcsim.railway.engineering.features import lay_notices
from etcsim.railway.engineering.given.duties import assign_duties
from etcsim.railway.engineering.guards import Guards
from etcsim.railway.engineering.named_groups import lay_named_groups
from etcsim.railway.engineering.repositioning import lay_repositioning
from etcsim.railway.engineering.routes import completed_routes, find_routes
from etcsim.railway.engineering.signaller import Signaller
from etcsim.railway.engineering.signalling import Signalling
from etcsim.railway.engineering.site import Site
from etcsim.railway.engineering.stopping import Stopping
from etcsim.railway.engineering.trackbed import Trackbed, read_groups
from etcsim.railway.engineering.transitions import Transitions
from etcsim.scenario import Scenario
from etcsim.scenario.model.layout import BaliseGroup, Signal, Track


def design(site: Site) -> Scenario:
    """The site's scenario with nothing left to add. Raises ScenarioError."""
    scenario = site.scenario
    signalling = Signaller(site).signal()
    sections = cut_sections(site, signalling)
    bed = read_groups(site, scenario.tracks)
    assign_duties(site, signalling, bed)
    if scenario.engineering.add_balise_groups:
        _lay_balises(site, signalling, bed)
    routes = find_routes(site, signalling) if scenario.routes is None else scenario.routes
    if scenario.routes is not None and scenario.engineering.add_routes:
        routes = completed_routes(site, signalling, routes)
    if scenario.engineering.add_balise_groups:
        lay_repositioning(site, signalling, bed, routes)

    signals: dict[str, list[Signal]] = defaultdict(list)
    for way in site.ways:
        for signal in signalling.signals[way]:
            track, entry = signal.written(site, way)
            signals[track].append(entry)
    groups: dict[str, list[BaliseGroup]] = defaultdict(list)
    for line in site.lines.all:
        for slot in bed.on_line(line):
            groups[slot.position.track].append(slot.written())

    def explicit(track: Track) -> Track:
        preferred = preferred_direction(track)
        return track.model_copy(
            update={
                "direction": track.direction or (None if preferred else "both"),
                "preferred_direction": preferred,
                "signals": tuple(sorted(signals[track.id], key=lambda s: (s.at_m, s.direction))),
                "sections": sections[track.id],
                "detection_m": (),
                "balise_groups": tuple(sorted(groups[track.id], key=lambda group: group.at_m)),
            }
        )

    done = {"add_signals": False, "add_routes": False, "add_balise_groups": False}
    return scenario.model_copy(
        update={
            "tracks": tuple(map(explicit, scenario.tracks)),
            "routes": routes,
            "engineering": scenario.engineering.model_copy(update=done),
        }
    )


def _lay_balises(site: Site, signalling: Signalling, bed: Trackbed) -> None:
    """The groups with the least freedom of place come first."""
    layer, stopping = BaliseLayer(site, signalling, bed), Stopping(site)
    transitions = Transitions(site, signalling, bed, stopping)
    guards = Guards(site, signalling, bed, stopping)
    used = [way for way in site.ways if way in site.used]
    for stage in (layer.lay_at_signals, transitions.lay_borders, layer.lay_at_starts):
        for way in used:
            stage(way)
    transitions.lay_approaches()
    for stage in (layer.lay_infill, layer.lay_repeaters, layer.lay_before_targets, layer.fill_gaps):
        for way in used:
            stage(way)
    # These come last, so that the trains' brakes and stops have no say in other groups' names.
    transitions.lay_warnings()
    for way in used:
        layer.lay_before_dividing_markers(way)
        guards.lay(way)
    for way in used:
        layer.lift_beside_guards(way)
    lay_named_groups(site, signalling, bed)
    if any(track.features for track in site.scenario.tracks):
        for way in used:
            layer.lay_before_crossings(way, stopping)
        lay_notices(site, bed)
    for way in used:
        guards.lay_at_marker_boards(way)
