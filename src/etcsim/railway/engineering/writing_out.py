"""A scenario with all that engineering derives written out, as `etcsim plan` saves it."""

from typing import Any

from etcsim.railway.engineering.building.plan import build
from etcsim.railway.engineering.design import design
from etcsim.railway.engineering.site import Site
from etcsim.railway.plan import Plan
from etcsim.railway.trackside import Route
from etcsim.scenario import Scenario, limits
from etcsim.scenario.couplings import Couplings
from etcsim.scenario.model import plan as entries
from etcsim.scenario.model.layout import BaliseGroup, Track
from etcsim.scenario.model.values import Element
from etcsim.scenario.writing import Row, yaml_text

_HEAD = """\
# A plan: every signal, detection section, balise group and route stands here, and is used as given.
# After an edit, `etcsim check` says what no longer fits.
"""


def plan_text(scenario: Scenario) -> str:
    """The YAML of a scenario that gives the same plan. Raises ScenarioError."""
    site = Site(scenario)
    explicit = design(site)
    plan = build(site, explicit)
    data = {"format": scenario.format, **_data(explicit)}
    data["tracks"] = [_track(track, plan) for track in explicit.tracks]
    data["routes"] = list(map(_route, explicit.routes or (), plan.routes.values()))
    if plan.rbcs:
        data["engineering"]["nid_rbc"] = {rbc.id: rbc.nid_rbc for rbc in plan.rbcs.values()}
    inherits = Couplings(explicit).joined_as
    for index, train in enumerate(data["trains"]):
        train["stops"] = [call if len(call) > 1 else call["stop"] for call in train["stops"]]
        if index not in inherits:
            train["nid_engine"] = plan.trains[train["id"]].nid_engine
    for key in data.keys() & {"trains", "points", "crossings", "faults", "actions", "expect"}:
        data[key] = list(map(Row, data[key]))
    head = {key: value for key, value in data.items() if not isinstance(value, dict | list)}
    parts = [{key: data[key]} for key in Scenario.model_fields if key in data and key not in head]
    return _HEAD + "\n".join(yaml_text(part, exact=True) for part in (head, *parts))


def _data(element: Element) -> dict[str, Any]:
    return element.model_dump(mode="json", by_alias=True, exclude_defaults=True)


def _track(track: Track, plan: Plan) -> dict[str, Any]:
    data = _data(track) | {
        "levels": list(map(_data, track.levels)),
        "signals": [Row(_data(signal)) for signal in track.signals],
        "sections": [Row(_data(step)) for step in track.sections],
        "balise_groups": [_group(group, plan) for group in track.balise_groups],
    }
    return {key: data[key] for key in Track.model_fields if data.get(key)}


def _group(entry: BaliseGroup, plan: Plan) -> Row:
    group = plan.groups[entry.id]
    row = Row(_data(entry), nid_bg=group.nid_bg)
    if group.nid_c != plan.engineering.nid_c:
        row["nid_c"] = group.nid_c
    duties = [
        _data(given.model_copy(update={"signal": duty.signal}))
        for given, duty in zip(entry.duties, group.duties, strict=True)
    ]
    row["duties"] = [duty if len(duty) > 1 else duty["purpose"] for duty in duties]
    keys = sorted(
        BaliseGroup.model_fields, key=lambda key: key in ("packets", "telegrams", "by_route")
    )
    return Row({key: row[key] for key in keys if key in row})


def _route(entry: entries.Route, route: Route) -> Row:
    is_a_name = len(route.id) <= limits.NAME_CHARACTERS
    row = Row({"id": route.id} if is_a_name else {}, **_data(entry))
    row |= {"sections": list(route.sections), "overlap": list(route.overlap_sections)}
    if row.pop("flank", None) is not None or route.flank:
        row["flank"] = [each._asdict() | {"lie": each.lie.value} for each in route.flank]
    return row
