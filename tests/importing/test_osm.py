"""OpenStreetMap. Places are metres east and north of where the equator meets Greenwich."""

import json
import sys
from xml.sax.saxutils import quoteattr

import osmium
import pytest

from etcsim.scenario import limits
from tests.importing.results import both_ways, by_id, ends, legs, signals
from tests.scenario.samples import edited, gradients, imported, refusal, stops

M_PER_DEGREE_EAST, M_PER_DEGREE_NORTH = 111_319.5, 110_574.3
MAIN = "railway=signal railway:signal:main=DE-ESO:ks railway:signal:direction"

NODES = {
    1: (0, 0),
    2: (400, 0, "railway=stop name=Süd railway:ref=SD"),
    3: (1800, 0, f"{MAIN}=forward ref=A"),
    4: (2000, 0, "railway=switch ref=W1 railway:maxspeed:diverging=60"),
    5: (3000, 0),
    6: (3500, 0, f"{MAIN}=forward ref=F"),
    7: (4600, 0, "public_transport=stop_position name=Ost local_ref=2"),
    8: (5000, 0, "railway=buffer_stop"),
    9: (2800, 600, "railway=stop name=Nord"),
    10: (3200, 900),
}
WAYS = {
    11: ([1, 2, 3, 4, 5], "maxspeed=120 maxspeed:backward=100"),
    12: ([8, 7, 6, 5], "maxspeed:forward=50_mph maxspeed:backward=140 incline=1%"),
    13: ([4, 9, 10], "maxspeed=80"),
}


def elements(nodes=(), ways=()):
    def tags(text=""):
        pairs = (each.split("=") for each in text.split())
        return {key: value.replace("_mph", " mph") for key, value in pairs}

    for node, (east_m, north_m, *text) in (NODES | dict(nodes)).items():
        lat, lon = round(north_m / M_PER_DEGREE_NORTH, 7), round(east_m / M_PER_DEGREE_EAST, 7)
        yield {"type": "node", "id": node, "lat": lat, "lon": lon, "tags": tags(*text)}
    for way, (members, text) in (WAYS | dict(ways)).items():
        yield {"type": "way", "id": way, "nodes": members, "tags": tags(f"railway=rail {text}")}


def as_json(**changes):
    return json.dumps({"version": 0.6, "elements": list(elements(**changes))}, indent=1)


def as_xml(**changes):
    lines = []
    for each in elements(**changes):
        place = f' lat="{each["lat"]:.7f}" lon="{each["lon"]:.7f}"' if "lat" in each else ""
        inner = [f'<nd ref="{node}"/>' for node in each.get("nodes", ())]
        inner += [f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in each["tags"].items()]
        lines.append(f'<{each["type"]} id="{each["id"]}"{place}>{"".join(inner)}</{each["type"]}>')
    return '<osm version="0.6">\n' + "\n".join(lines) + "\n</osm>\n"


def as_pbf(folder, **changes):
    with osmium.SimpleWriter(str(folder / "made.osm.pbf")) as writer:
        for each in osmium.FileProcessor(osmium.io.FileBuffer(as_xml(**changes).encode(), "osm")):
            writer.add(each)
    return (folder / "made.osm.pbf").read_bytes()


def test_tracks_run_from_junction_to_junction(tmp_path):
    scenario, _ = imported(tmp_path, as_xml())
    assert {t.id: t.length_m for t in scenario.tracks} == {"w11": 2000, "w11_2": 3000, "w13": 1500}
    assert legs(scenario) == {"W1": "w11.end w11_2.start w13.start"}
    assert scenario.points[0].reverse_kmh == 60


def test_speeds_signals_and_inclines_follow_the_direction_of_their_way(tmp_path):
    scenario, _ = imported(tmp_path, as_xml())
    east = by_id(scenario)["w11_2"]
    assert both_ways(east) == [(0, 120, 100), (1000, 140, 80.5)]
    assert gradients(east) == [(0, 0), (1000, -10)]
    assert signals(*scenario.tracks) == {"A": ("w11", 1800, "up"), "F": ("w11_2", 1500, "down")}
    assert stops(east) == {"Ost 2": 2600}


def test_the_scenario_keeps_attribution_and_coordinates(tmp_path):
    scenario, _ = imported(tmp_path, as_xml())
    assert scenario.attribution.startswith("© OpenStreetMap contributors")
    assert by_id(scenario)["w13"].coordinates == ((0, 0.01797), (0.00814, 0.02875))


def test_the_three_forms_give_one_scenario(tmp_path):
    from_xml = imported(tmp_path, as_xml())
    assert imported(tmp_path, as_json()) == from_xml
    assert imported(tmp_path, as_pbf(tmp_path)) == from_xml


def test_overpass_may_list_a_node_again_without_its_tags(tmp_path):
    listed = list(elements())
    listed += [{**each, "tags": {}} for each in listed if each["type"] == "node"]
    assert imported(tmp_path, json.dumps({"elements": listed})) == imported(tmp_path, as_xml())


@pytest.mark.parametrize(
    ("tags", "slip"),
    [("", "none"), ("railway=railway_crossing", "none"), ("railway:switch=double_slip", "double")],
)
def test_where_four_tracks_meet_the_tags_say_whether_trains_can_turn(tmp_path, tags, slip):
    nodes = {5: (3000, 0, tags), 20: (2400, -60), 21: (3600, 60)}
    [crossing] = imported(tmp_path, as_xml(nodes=nodes, ways={14: ([20, 5, 21], "")}))[0].crossings
    ways = {frozenset(map(str, way)) for way in (crossing.first, crossing.second)}
    assert ways == {frozenset(("w11_2.end", "w12.end")), frozenset(("w14.end", "w14_2.start"))}
    assert crossing.slip == slip


def test_the_turnout_side_says_which_leg_is_the_branch(tmp_path):
    text = as_xml(nodes={4: (2000, 0, "railway=switch ref=W1 railway:turnout_side=right")})
    assert legs(imported(tmp_path, text)[0]) == {"W1": "w11.end w13.start w11_2.start"}


@pytest.mark.parametrize(("tag", "option"), [("service=yard", "yards"), ("railway=tram", "trams")])
def test_yards_and_trams_are_left_out_unless_asked_for(tmp_path, tag, option):
    text = as_xml(ways={13: ([4, 9, 10], tag)})
    scenario, notes = imported(tmp_path, text)
    assert ([track.length_m for track in scenario.tracks], scenario.points) == ([5000], ())
    assert f"without --{option} (1)" in notes
    assert len(imported(tmp_path, text, **{option: True})[0].points) == 1


def test_two_legs_whose_toe_is_left_out_are_not_joined(tmp_path):
    ways = {11: ([1, 2, 3, 4], "service=yard"), 14: ([4, 5], "")}
    scenario, _ = imported(tmp_path, as_xml(ways=ways))
    assert (len(scenario.tracks), scenario.points, scenario.joins) == (2, (), ())


@pytest.mark.parametrize(
    ("tags", "kmh"), [("", 100), ("service=siding", 40), ("maxspeed=fast", 100)]
)
def test_track_with_no_speed_is_never_faster_than_what_adjoins_it(tmp_path, tags, kmh):
    scenario, notes = imported(tmp_path, as_xml(ways={13: ([4, 9, 10], tags)}))
    assert both_ways(by_id(scenario)["w13"]) == [(0, kmh, kmh)]
    assert "on 1,500 m of" in notes


def test_dirt_is_mended_or_left_out_and_listed(tmp_path):
    nodes = {20: (3000, 0), 21: (0, 500), 22: (80, 500), 3: (1800, 0, f"{MAIN}=north ref=A")}
    ways = {12: ([8, 7, 6, 20], ""), 13: ([4, 9, 10, 99], ""), 14: ([21, 22], ""), 15: ([1, 2], "")}
    scenario, notes = imported(tmp_path, as_xml(nodes=nodes, ways=ways))
    assert [track.length_m for track in scenario.tracks] == [2000, 3000, 1500]
    for note in (
        "mended: two nodes in one place are one (1): 5 and 20",
        "left out: the parts whose nodes are not in the file, of the ways (1): 13",
        "left out: track that lies on other track, at the nodes (1): 1",
        "left out: short tracks that lead nowhere (1): w14",
        "left out: main signals whose direction or track is not clear (1): A",
    ):
        assert note in notes.splitlines()


def test_a_buffer_stop_ends_its_track(tmp_path):
    scenario, _ = imported(tmp_path, as_xml(nodes={5: (3000, 0, "railway=buffer_stop")}))
    assert (by_id(scenario)["w11_2"].length_m, scenario.joins) == (1000, ())


def test_a_signal_stays_where_a_track_changes_its_use(tmp_path):
    nodes = {5: (3000, 0, f"{MAIN}=backward ref=B")}
    ways = {12: ([5, 6, 7, 8], "railway:preferred_direction=backward")}
    scenario, _ = imported(tmp_path, as_xml(nodes=nodes, ways=ways))
    assert [ends(*join) for join in scenario.joins] == ["w11_2.end w12.start"]
    assert signals(*scenario.tracks)["B"] == ("w12", 0, "down")
    assert by_id(scenario)["w12"].preferred_direction == "down"


def test_a_station_beside_the_track_gets_a_stop_on_it(tmp_path):
    scenario, _ = imported(tmp_path, as_xml(nodes={20: (1200, 15, "railway=halt name=Mitte")}))
    assert stops(by_id(scenario)["w11"]) == {"Süd": 400, "Mitte": 1200}


def test_a_ring_is_joined_to_itself(tmp_path):
    corners = [(0, 0), (500, -300), (1000, 0), (1000, 600), (500, 900), (0, 600)]
    nodes = {20 + n: (east_m, north_m + 2000) for n, (east_m, north_m) in enumerate(corners)}
    scenario, _ = imported(tmp_path, as_xml(nodes=nodes, ways={14: ([*nodes, 20], "")}))
    assert [ends(*join) for join in scenario.joins] == ["w14.start w14.end"]


@pytest.mark.parametrize("first", ["Süd", "sud", "SD"])
def test_between_keeps_the_corridor_and_the_trains_run_along_it(tmp_path, first):
    scenario, notes = imported(tmp_path, as_xml(), between=(first, "Nord"))
    assert list(by_id(scenario)) == ["w11", "w13"]
    assert [[c.stop for c in t.stops] for t in scenario.trains[:2]] == [
        ["Süd", "Nord"],
        ["Nord", "Süd"],
    ]
    assert 'left out: 3.0 km of track that is not between "Süd" and "Nord"' in notes
    assert both_ways(by_id(scenario)["w13"])[0] == (0, 60, 60)


@pytest.mark.parametrize(
    ("between", "expected"),
    [
        (("Süd", "Norf"), 'there is no station "Norf"; the nearest names are "Nord", '),
        (("Ost", "Nord"), 'from "Ost" to "Nord", no track leads there without changing ends'),
        (("Süd", "SD"), '--between needs two stations, but both are "Süd"'),
    ],
)
def test_a_corridor_that_cannot_be_found_is_refused(tmp_path, between, expected):
    [message] = refusal(imported, tmp_path, as_xml(), between=between)
    assert message.startswith(f"source: {expected}")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (edited(as_xml(), {'"1" lat="0.0000000"': '"1" lat="91"'}), ':2: node "1" has lat="91"'),
        (edited(as_xml(), {'v="rail"': 'v="tram"'}), "only trams, metros or yards; give --trams"),
        (edited(as_xml(), {'<node id="': '<node id="9'}), "has ways, but not their nodes"),
        (edited(as_json(), {'"version"': '"remark": "runtime error", "v"'}), "data is incomplete"),
        (edited(as_json(), {'"node"': '"Node"'}), "elements.0.type: expected node or way"),
    ],
    ids=range(5),
)
def test_a_bad_file_is_refused(tmp_path, text, expected):
    [message] = refusal(imported, tmp_path, text)
    assert expected in message


@pytest.mark.parametrize(
    "damage", [lambda d: d[:-20], lambda d: d[:-40] + bytes(40), lambda d: d[:20]]
)
def test_a_damaged_pbf_file_is_refused(tmp_path, damage):
    [message] = refusal(imported, tmp_path, damage(as_pbf(tmp_path)))
    assert message.startswith("source: this PBF file is damaged or cut short")


def test_a_pbf_file_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    data = as_pbf(tmp_path, nodes={n: (n, 9, f"note={n}{'a' * 200}") for n in range(20, 120)})
    monkeypatch.setattr(limits, "FILE_BYTES", 2 * len(data))
    [message] = refusal(imported, tmp_path, data)
    assert message.startswith("source: unpacked, the file is over the limit")


def test_without_osmium_the_extra_is_named(tmp_path, monkeypatch):
    data = as_pbf(tmp_path)
    monkeypatch.setitem(sys.modules, "osmium", None)
    [message] = refusal(imported, tmp_path, data)
    assert "needs the extra `osm`" in message


def test_the_nodes_of_one_road_are_one_level_crossing(tmp_path):
    road = "railway=level_crossing"
    nodes = {21: (2010, 0, road), 22: (2016, 0, road), 23: (2008, 6, road), 24: (2500, 0, road)}
    ways = {11: ([1, 2, 3, 4, 21, 22, 24, 5], "maxspeed=120"), 13: ([4, 23, 9, 10], "maxspeed=80")}
    scenario, notes = imported(tmp_path, as_xml(nodes=nodes, ways=ways))
    straight, branch = (by_id(scenario)[name].level_crossings for name in ("w11_2", "w13"))
    assert [(round(x.at_m), round(x.length_m)) for x in straight] == [(13, 16), (500, 10)]
    assert [x.id for x in branch] == [straight[0].id] != [straight[1].id]
    assert "level crossings that lie on another are made one" in notes
