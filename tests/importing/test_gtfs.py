"""GTFS feeds. The rules are those of the GTFS Schedule reference."""

from datetime import date

import pytest

from etcsim.importing.timetables.selection import Choice
from etcsim.scenario import limits
from tests.importing.feeds import FEED, booked, feed
from tests.importing.test_packing import zipped
from tests.scenario.samples import import_path, imported, refusal, stops

T1 = {"T1": "Aach 07:00, Berg 07:04-07:05, Celle 07:09"}


def test_the_trains_call_at_parent_stations_in_the_order_of_their_sequence(tmp_path):
    scenario, notes = imported(tmp_path, feed())
    assert booked(scenario) == T1
    assert scenario.trains[0].category == "RE"
    assert scenario.attribution == "Timetable: Valley Rail"
    assert "routes of buses, ferries and the like (1): Bus 7" in notes
    assert "the trains of Monday 2024-01-01" in notes


def test_a_folder_and_an_archive_of_one_are_read_alike(tmp_path):
    (folder := tmp_path / "feed").mkdir()
    for name, text in FEED.items():
        (folder / name).write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    assert booked(import_path(folder)[0]) == T1
    nested = zipped(**{f"../../gtfs/{name}": text for name, text in FEED.items()})
    assert booked(imported(folder, nested)[0]) == T1
    assert {path.name for path in tmp_path.rglob("*")} == {"feed", "source", *FEED}


@pytest.mark.parametrize(
    ("day", "trains"),
    [(1, ["extra"]), (2, ["T1"]), (6, ["extra"]), (31, ["T1"]), (3, ["T1", "extra"])],
)
def test_calendar_dates_add_and_remove_days(tmp_path, day, trains):
    content = feed(
        calendar_dates="service_id,date,exception_type\nwork,20240101,2\n"
        + "".join(f"x,2024010{n},1\n" for n in (1, 3, 6)),
        trips="+r,x,extra\n",
        stop_times="+extra,9:00:00,9:00:00,a,1,,\nextra,9:09:00,9:09:00,c,2,,\n",
    )
    scenario, _ = imported(tmp_path, content, choice=Choice(date(2024, 1, day)))
    assert list(booked(scenario)) == trains


def test_a_day_without_trains_is_refused_with_the_nearest_that_has_some(tmp_path):
    assert refusal(imported, tmp_path, feed(), choice=Choice(date(2024, 1, 7))) == [
        "source: no train runs on 2024-01-07. The timetable runs from 2024-01-01 to 2024-01-31, "
        "and the nearest day with trains is 2024-01-08"
    ]


def test_frequencies_repeat_a_trip_up_to_their_end_but_not_at_it(tmp_path):
    header = "trip_id,start_time,end_time,headway_secs\n"
    content = feed(frequencies=f"{header}T1,23:00:00,23:40:00,1200\nT1,23:58:00,24:00:00,600\n")
    assert booked(imported(tmp_path, content)[0]) == {
        "T1 23:00": "Aach 23:00, Berg 23:04-23:05, Celle 23:09",
        "T1 23:20": "Aach 23:20, Berg 23:24-23:25, Celle 23:29",
        "T1 23:58": "Aach 23:58, Berg 24:02-24:03, Celle 24:07",
    }


def test_a_stop_may_have_no_time_or_be_closed_to_passengers(tmp_path):
    calls = "T2,25:00:00,25:00:00,a,1,0,1\nT2,,,b2,2,,\nT2,25:08:00,25:08:00,c,3,1,1\n"
    content = feed(trips="+r,work,T2\n", stop_times=f"+{calls}T2,25:12:00,25:12:00,d,4,1,0\n")
    assert (
        booked(imported(tmp_path, content)[0])["T2"] == "Aach 25:00, Berg, |Celle 25:08, Dorf 25:12"
    )


@pytest.mark.parametrize(
    ("route_type", "trams", "is_kept"),
    [
        (109, False, True),
        (110, True, False),
        (714, True, False),
        (401, False, False),
        (0, True, True),
    ],
)
def test_only_routes_on_rails_are_kept(tmp_path, route_type, trams, is_kept):
    routes = f"route_id,route_short_name,route_type\nr,RE,2\nb,B,{route_type}\n"
    assert ("bus" in booked(imported(tmp_path, feed(routes=routes), trams=trams)[0])) == is_kept


def test_stations_lie_as_far_apart_as_the_shape_runs(tmp_path):
    places = [(0, 9.0), (0, 9.03), (0.02, 9.03), (0.02, 9.06), (0, 9.06)]
    shape = "".join(f"s,{lat},{lon},{n}\n" for n, (lat, lon) in enumerate(places))
    content = feed(
        trips="route_id,service_id,trip_id,shape_id\nr,work,T1,s\n",
        shapes=f"shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\n{shape}",
    )
    at_m = stops(imported(tmp_path, content)[0].tracks[0])
    assert at_m["Berg up"] - at_m["Aach up"] == pytest.approx(3340, abs=2)
    assert at_m["Celle up"] - at_m["Berg up"] == pytest.approx(3340 + 2 * 2211, abs=3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"stop_times": "+T1,7.15,7.15,d,11,,\n"}, '[stop_times.txt]:7: arrival_time is "7.15"'),
        ({"stop_times": "+T1,7:15:00,,e,11,,\n"}, '[stop_times.txt]:7: stop_id is "e": stops.txt'),
        ({"stop_times": "+T1,7:15:00,,d,10,,\n"}, '[stop_times.txt]:7: stop_sequence is "10"'),
        ({"stops": "+e,Eck, Nord,0,9.1,,2\n"}, "[stops.txt]:8: the row has more values"),
        ({"routes": "route_id;route_type\nr;2\n"}, "[routes.txt]:1: there is no column route_id"),
        (
            {"routes": "route_id,route_type\nr,1\n"},
            ": this GTFS feed has no railway routes; --trams",
        ),
        ({"calendar": None}, ": this GTFS feed has no calendar.txt or calendar_dates.txt"),
        ({"stop_times": None}, ": this GTFS feed has no stop_times.txt"),
    ],
)
def test_a_mistake_is_refused_with_its_file_and_line(tmp_path, changes, message):
    assert refusal(imported, tmp_path, feed(**changes))[0].startswith(f"source{message}")


def test_the_limit_holds_for_all_files_together_once_unpacked(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    blank = "+" + "\n" * 600_000
    [message] = refusal(imported, tmp_path, feed(stops=blank, trips=blank))
    assert message.startswith("source: unpacked, the file is over the limit of 1 MiB")


def test_frequencies_cannot_make_more_trains_than_the_limit(tmp_path):
    content = feed(frequencies="trip_id,start_time,end_time,headway_secs\nT1,0:00:00,99:00:00,1\n")
    assert refusal(imported, tmp_path, content) == [
        "source: 356,400 trains are over the limit of 20,000"
    ]
