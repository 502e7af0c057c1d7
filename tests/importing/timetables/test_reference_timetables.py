"""Timetables that others made. benchmarks/real_timetable.py runs a whole day of each."""

import csv
import io
import math
import zipfile
from collections import defaultdict
from datetime import date
from xml.etree import ElementTree

import pytest

from etcsim.importing.conversion import import_scenario
from etcsim.importing.timetables.selection import Choice
from etcsim.railway.engineering.layout import build_network
from etcsim.railway.geometry import Position
from tests.importing.feeds import booked
from tests.scenario.samples import import_path, written
from tests.simulation import simulate

WEDNESDAY = date(2018, 6, 13)


def rows(path, name):
    text = zipfile.ZipFile(path).read(name).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def seconds(text):
    return sum(
        float(part) * unit for part, unit in zip(text.split(":"), (3600, 60, 1), strict=True)
    )


@pytest.mark.slow
def test_caltrain_keeps_every_time_and_overtakes_where_it_has_four_tracks(reference):
    path = reference / "timetables/caltrain.zip"
    scenario, _ = import_path(path, choice=Choice(WEDNESDAY))
    weekday = {row["trip_id"] for row in rows(path, "trips.txt") if row["service_id"] == "mtwtf"}
    times_s = defaultdict(list)
    for row in rows(path, "stop_times.txt"):
        if row["trip_id"] in weekday:
            times_s[row["trip_id"]].append(seconds(row["departure_time"]))
    assert len(times_s) == 92
    assert {t.id: [c.depart_s or c.arrive_s for c in t.stops] for t in scenario.trains} == times_s
    loops = {station.id for station in scenario.stations if len(station.stops) == 4}
    assert {"Bayshore Caltrain", "Lawrence Caltrain"} <= loops
    places = {s.id: Position(t.id, s.at_m) for t in scenario.tracks for s in t.stops}
    ends = (places[f"{name} Caltrain up"] for name in ("San Jose Diridon", "San Francisco"))
    assert build_network(scenario).distance_m(*ends) == pytest.approx(75_000, rel=0.02)


@pytest.mark.slow
def test_sao_paulo_has_a_train_for_each_interval_and_no_bus(reference):
    path = reference / "timetables/sao-paulo.zip"
    scenario, _ = import_path(path, choice=Choice(hours=(6 * 3600, 7 * 3600)))
    assert len(scenario.trains) == sum(
        math.ceil((seconds(row["end_time"]) - 6 * 3600) / int(row["headway_secs"]))
        for row in rows(path, "frequencies.txt")
        if row["trip_id"].startswith("CPTM") and row["start_time"] == "06:00:00"
    )
    assert {train.category for train in scenario.trains} == {
        row["route_short_name"] for row in rows(path, "routes.txt") if row["route_type"] == "2"
    }


@pytest.mark.slow
def test_the_opentrack_export_keeps_its_trains_stops_and_formations(reference):
    path = reference / "timetables/opentrack-2.2-timetable.railml"
    scenario, _ = import_path(path)
    root = ElementTree.parse(path)
    names = {each.get("id"): each.get("name") for each in root.iter() if each.get("name")}
    assert {
        t.id: (t.stock, [c.stop for c in t.stops if not c.passes]) for t in scenario.trains
    } == {
        part.get("trainNumber"): (
            " ".join(names[part.find("{*}formationTT").get("formationRef")].split()),
            [names[each.get("ocpRef")] for each in part.findall(".//{*}ocpTT[@ocpType='stop']")],
        )
        for part in root.findall(".//{*}trainPart")
    }


def test_a_file_with_tracks_stock_and_timetable_runs_its_own_trains(reference):
    scenario, _ = import_path(reference / "timetables/egtrain-microscopic.railml")
    assert booked(scenario) == {
        "201": "Aberg 10:00, Bedal 10:07",
        "101": "Aberg 23:50, Hollum 23:52-23:53, Bedal 23:56",
        "102": "Bedal 23:58, |Hollum 24:01:30, Aberg 24:04",
    }
    assert scenario.trains[1].stops[-1].platform == "Bedal Loop"
    assert scenario.rolling_stock["Intercity"].length_m == pytest.approx(19 + 3 * 26.4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "hours", "between", "order"),
    [
        ("caltrain.zip", (5.8, 6), ("Tamien Caltrain", "Sunnyvale Caltrain"), ["309", "207"]),
        ("egtrain-microscopic.railml", (23, 24), None, ["101", "102"]),
        ("opentrack-2.2-timetable.railml", (6.76, 6.79), None, ["18621", "18920"]),
    ],
)
def test_a_slice_runs_on_time(reference, tmp_path, file, hours, between, order):
    choice = Choice(WEDNESDAY, (hours[0] * 3600, hours[1] * 3600))
    path = reference / "timetables" / file
    text = import_scenario(path, between=between, choice=choice, warn=print).text
    summary = simulate(written(tmp_path, text), tmp_path / "run")
    assert summary.violations == []
    assert all(train.lateness_s < 180 and not train.trips for train in summary.trains)
    arrivals = [train.id for train in sorted(summary.trains, key=lambda train: train.arrived_s)]
    assert arrivals == order
