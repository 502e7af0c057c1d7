"""Files that others made. benchmarks/reference_files.py and running_times.py run them all."""

import json
import math
import re
from itertools import pairwise
from xml.etree import ElementTree

import osmium
import pytest

from etcsim.importing.conversion import import_scenario
from tests.importing.results import both_ways, by_id, signals
from tests.scenario.samples import import_path, stops, written
from tests.simulation import simulate

FOLDERS = ("ttobench", "railml2", "railml2-exports", "railml3", "railjson", "railtoolkit")


@pytest.mark.slow
@pytest.mark.parametrize("folder", [*(f"lines/{name}" for name in FOLDERS), "trains/*"])
def test_every_file_imports_and_passes_the_check(reference, folder):
    paths = list(reference.glob(f"{folder}/*.*"))
    assert paths
    for path in paths:
        for level in (1, 2, 3):
            scenario, notes = import_path(path, level=level)
            assert len(scenario.trains) == 3
            assert "the whole route table" not in notes


def found(path, tag):
    return ElementTree.parse(path).findall(f".//{{*}}{tag}")


def length_m(scenario):
    return sum(track.length_m for track in scenario.tracks)


def all_speeds(scenario):
    return {kmh for track in scenario.tracks for _, *both in both_ways(track) for kmh in both}


@pytest.mark.parametrize("name", ["gicsafe-example-1.railml", "gicsafe-example-3.railml"])
def test_a_layout_keeps_its_switches_signals_routes_and_length(reference, name):
    path = reference / "lines/railml3" / name
    scenario, _ = import_path(path)
    switches = [*found(path, "switchIS"), *found(path, "crossing")]
    assert {each.id for each in (*scenario.points, *scenario.crossings)} == {
        switch.find("{*}name").get("name") for switch in switches
    }
    assert len(signals(*scenario.tracks)) == len(found(path, "signalIS"))
    assert len([route for route in scenario.routes if route.id]) == len(found(path, "route"))
    lengths = [track.find("{*}length").get("value") for track in found(path, "track")]
    assert length_m(scenario) == pytest.approx(sum(map(float, lengths)), abs=1)


def test_the_simple_example_has_its_restriction_in_one_direction(reference):
    """sps03 gives 20 km/h from 2,400 to 2,550 m, and ne_x01 begins at 700 m."""
    path = reference / "lines/railml3/simple-example-3.1.xml"
    scenario, _ = import_path(path)
    tracks = by_id(scenario)
    assert both_ways(tracks["ne_x01"]) == [(0, 80, 80), (1700, 20, 80), (1850, 80, 80)]
    assert both_ways(tracks["ne_b02"]) == [(0, 80, 80)]
    assert len(scenario.points) == len(found(path, "switchIS"))
    assert len(signals(*scenario.tracks)) == len(found(path, "signalIL"))
    assert length_m(scenario) == sum(float(e.get("length", 0)) for e in found(path, "netElement"))


def test_one_railway_in_railml_2_and_in_railml_3(reference):
    old, new = (
        import_path(reference / "lines" / name)[0]
        for name in ("railml2/Simple Example RTC.xml", "railml3/simple-example-rtc-3.2.xml")
    )
    assert length_m(old) == length_m(new)
    assert signals(*old.tracks).keys() == signals(*new.tracks).keys()
    assert len(old.routes) == len(new.routes) == 11
    assert {(r.entry, r.exit) for r in old.routes} == {(r.entry, r.exit) for r in new.routes}
    assert [crossing.slip for crossing in (*old.crossings, *new.crossings)] == ["double"] * 2


def test_the_finnish_export_loses_only_what_lies_beyond_its_tracks(reference):
    path = reference / "lines/railml2-exports/finland-track-007.xml"
    scenario, notes = import_path(path)
    beyond = re.findall(r"beyond their track's end \((\d+)\)", notes)
    assert sum(map(int, beyond)) == sum(
        float(element.get("pos")) > float(track.find(".//trackEnd").get("pos"))
        for track in found(path, "track")
        for element in (*track.iter("signal"), *track.iter("balise"))
    )
    assert len(scenario.points) == len(found(path, "switch"))


def on_a_sphere_m(a, b):
    (lat, lon), (other_lat, other_lon) = (map(math.radians, place) for place in (a, b))
    return 6_371_000 * math.hypot(lat - other_lat, (lon - other_lon) * math.cos(lat))


@pytest.mark.slow
def test_sankt_poelten_keeps_its_length_at_250_kmh(reference):
    path = reference / "lines/osm/sankt-poelten.overpass.json"
    elements = json.loads(path.read_text(encoding="utf-8"))["elements"]
    places = {each["id"]: (each["lat"], each["lon"]) for each in elements if "lat" in each}
    fast = [e["nodes"] for e in elements if e.get("tags", {}).get("maxspeed") == "250"]
    scenario, _ = import_path(path)
    assert sum(
        to_m - step.from_m
        for t in scenario.tracks
        for step, to_m in zip(
            t.speeds, [*(s.from_m for s in t.speeds[1:]), t.length_m], strict=True
        )
        if step.kmh == 250
    ) == pytest.approx(
        sum(on_a_sphere_m(places[a], places[b]) for nodes in fast for a, b in pairwise(nodes)),
        rel=0.01,
    )


@pytest.mark.slow
def test_cologne_keeps_the_switches_and_main_signals_of_its_running_lines(reference):
    path = reference / "lines/osm/cologne-railway.osm.pbf"
    tags, arms = {}, {}
    for each in osmium.FileProcessor(path).with_filter(osmium.filter.KeyFilter("railway")):
        if each.is_node():
            tags[each.id] = dict(each.tags)
        elif (
            each.tags["railway"] in ("rail", "narrow_gauge") and each.tags.get("service") != "yard"
        ):
            for a, b in pairwise(node.ref for node in each.nodes):
                arms[a], arms[b] = arms.get(a, 0) + 1, arms.get(b, 0) + 1
    main = [
        node
        for node in arms
        for key in ("railway:signal:main", "railway:signal:combined")
        if key in tags.get(node, {}) and f"{key}:deactivated" not in tags[node]
    ]
    scenario, _ = import_path(path)
    # A few lie on scraps of track that the yards' absence cuts off.
    junctions = len(scenario.points) + len(scenario.crossings)
    assert junctions == pytest.approx(sum(count > 2 for count in arms.values()), rel=0.03)
    assert len(signals(*scenario.tracks)) == pytest.approx(len(set(main)), rel=0.03)


def test_eidsvoll_keeps_its_switches_and_signals(reference):
    path = reference / "lines/railml2/eidsvoll.railml"
    scenario, source = import_path(path)[0], path.read_text(encoding="utf-8-sig")
    assert len(scenario.points) == source.count("<switch ")
    assert sum(len(track.signals) for track in scenario.tracks) == source.count("<signal ")


def test_the_tutorial_network_keeps_its_switches_length_and_speeds(reference):
    path = reference / "lines/railml2/railml_tutorial_tracks.railml"
    scenario, _ = import_path(path)
    assert len(scenario.points) == len(found(path, "switch"))
    ends_m = [float(end.get("pos")) for end in found(path, "trackEnd")]
    assert length_m(scenario) == pytest.approx(sum(ends_m), abs=len(scenario.points))
    assert all_speeds(scenario) == {float(each.get("vMax")) for each in found(path, "speed")}


def test_osrds_smallest_network_keeps_its_switch_and_signals(reference):
    path = reference / "lines/railml3/osrd-tiny-infra.xml"
    scenario, _ = import_path(path)
    assert len(scenario.points) == len(found(path, "switchIS"))
    distant = {each.find("{*}refersToSignal").get("ref") for each in found(path, "distantAspect")}
    assert len(signals(*scenario.tracks)) == len(found(path, "signalIL")) - len(distant)
    assert min(all_speeds(scenario)) == float(found(path, "speedSection")[0].get("maxSpeed"))


@pytest.mark.parametrize("name", ["one_line", "small_infra"])
def test_a_railjson_network_keeps_its_switches_signals_length_and_speeds(reference, name):
    path = reference / f"lines/railjson/{name}.json"
    scenario, source = import_path(path)[0], json.loads(path.read_text(encoding="utf-8"))
    switches = [each for each in source["switches"] if each["switch_type"] != "link"]
    assert len(scenario.points) + len(scenario.crossings) == len(switches)
    assert len(signals(*scenario.tracks)) == len(source["signals"])
    assert length_m(scenario) == sum(track["length"] for track in source["track_sections"])
    given = {round(each["speed_limit"] * 3.6) for each in source["speed_sections"]}
    assert all_speeds(scenario) == (given or {160})


def test_a_ttobench_track_keeps_its_stops_and_speeds(reference):
    paths = list(reference.glob("lines/ttobench/*.json"))
    assert paths
    for path in paths:
        [track], source = import_path(path)[0].tracks, json.loads(path.read_text(encoding="utf-8"))
        assert list(stops(track).values()) == source["stops"]["values"]
        for from_m, kmh in source["speed limits"]["values"]:
            assert [step.kmh for step in track.speeds if step.from_m <= from_m][-1] == kmh


@pytest.mark.slow
def test_the_small_extract_keeps_the_length_of_its_running_lines(reference):
    path = reference / "lines/osm/switch4.osm"
    places = {n.get("id"): (float(n.get("lat")), float(n.get("lon"))) for n in found(path, "node")}
    rails = [
        way for way in found(path, "way") if way.find("tag[@k='railway'][@v='rail']") is not None
    ]
    scenario, notes = import_path(path, yards=True)
    scraps_m = sum(float(m.replace(",", "")) for m in re.findall(r"left out: ([\d,]+) m", notes))
    assert length_m(scenario) + scraps_m == pytest.approx(
        sum(
            on_a_sphere_m(places[a.get("ref")], places[b.get("ref")])
            for way in rails
            for a, b in pairwise(way.findall("nd"))
        ),
        rel=0.01,
    )


@pytest.mark.parametrize(
    ("name", "crossing"),
    [
        ("railml2/Simple Example RTC.xml", (1550, 20, 20)),
        ("railml3/simple-example-3.1.xml", (1800, 10, 20)),
    ],
)
def test_the_simple_example_has_its_level_crossing(reference, name, crossing):
    scenario, _ = import_path(reference / "lines" / name)
    [found] = (each for track in scenario.tracks for each in track.level_crossings)
    assert (found.at_m, found.length_m, found.kmh) == crossing


def test_the_line_in_east_saxony_keeps_its_length(reference):
    [track] = import_path(reference / "lines/railtoolkit/realworld.yaml")[0].tracks
    assert stops(track) == {"Start": 0, "End": 101_800}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "level"),
    [
        ("lines/railml2/eidsvoll.railml", 1),
        ("lines/railml2/eidsvoll.railml", 2),
        ("lines/railml2/eidsvoll.railml", 3),
        ("lines/railml2/Simple Example RTC.xml", 1),
        ("lines/railml3/simple-example-rtc-3.2.xml", 2),
        ("lines/osm/switch4.osm", 2),
        ("lines/railjson/small_infra.json", 3),
        ("lines/railtoolkit/realworld.yaml", 2),
        ("lines/ttobench/CH_Stadelhofen_Altstetten.json", 1),
        ("trains/railjson/fast_rolling_stock.json", 3),
        ("trains/railtoolkit/freight.yaml", 1),
    ],
)
def test_an_imported_file_runs_and_its_trains_arrive(reference, tmp_path, file, level):
    text = import_scenario(reference / file, level=level, warn=print).text
    summary = simulate(written(tmp_path, text), tmp_path / "run")
    assert summary.violations == []
    assert [(t.arrived_s is not None, t.trips, t.emergency_brakes) for t in summary.trains] == (
        [(True, 0, 0)] * 3
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("train", "path", "trainruns_s"),
    [
        ("freight", "const", 745.07),
        ("local", "speed", 523.31),
        ("longdistance", "realworld", 2913.11),
    ],
)
def test_without_etcs_the_running_time_is_that_of_trainruns(
    reference, tmp_path, train, path, trainruns_s
):
    imported = import_scenario(
        reference / f"lines/railtoolkit/{path}.yaml",
        stock=[reference / f"trains/railtoolkit/{train}.yaml"],
        warn=print,
    )
    [(stock, rate)] = imported.braking_ms2.items()
    settings = [
        f"trains=[{{id: T, stock: {stock}, stops: [Start, End]}}]",
        f"trains.T.driver={{kind: unsupervised, braking_ms2: {rate}}}",
        "tracks.main.levels=[{from_m: 0, level: 0}]",
        "tracks.main.signals=[]",
        "national_values.V_NVUNFIT=600",
    ]
    summary = simulate(written(tmp_path, imported.text), tmp_path / "run", settings=settings)
    assert summary.train("T").running_s == pytest.approx(trainruns_s, rel=0.02)
