"""Timetables as CSV and xlsx."""

import io
from datetime import date, datetime, time, timedelta

import pytest
from openpyxl import Workbook

from etcsim.importing.timetables.selection import Choice
from tests.importing.feeds import booked
from tests.scenario.samples import imported, refusal, stops

BOTH = {
    "R1": "Aach 07:00, Berg 07:04-07:05, Celle 07:09",
    "R2": "Celle 07:20, Berg 07:24-07:25, Aach 07:29",
}
LONG = """\
Train,Station,Arrival,Departure
R1,Aach,,07:00
R1,Berg,07:04,07:05
R1,Celle,07:09,
R2,Celle,,07:20
R2,Berg,07:24,07:25
R2,Aach,07:29,
"""
LAYOUTS = {
    "a row for each call": LONG,
    "typed carelessly": LONG.replace("R2,Berg", "r2, berg."),
    "merged cells, in German": "Fahrplan\n\nZug;Bahnhof;an;ab\nR1;Aach;;7.00\n;Berg;7.04;7.05\n"
    ";Celle;7.09;\nR2;Celle;-;7.20\n;Berg;7.24;7.25\n;Aach;7.29;-\n",
    "sorted by station": "train,seq,stop,arr,dep\nR1,1,Aach,,7:00\nR2,3,Aach,7:29,\n"
    "R1,2,Berg,7:04,7:05\nR2,2,Berg,7:24,7:25\nR1,3,Celle,7:09,\nR2,1,Celle,,7:20\n",
    "a column for each train": "Station,R1,R2\nAach,7:00,7:29\nBerg,7:04/7:05,7:24-7:25\n"
    "Celle,7:09 AM,7:20\n",
    "two tables with marks": "Station,,R1\nAach,dep,7:00\nBerg,arr,7:04\n,dep,7:05\nCelle,arr,7:09"
    "\n\nStation,,R2\nCelle,d,7:20\nBerg,a,7:24\nBerg,d,7:25\nAach,a,7:29\n",
    "the corner names the trains": "Train,R1,R2\nAach,7:00,7:29\nBerg arr,7:04,7:24\n"
    "Berg dep,7:05,7:25\nCelle,7:09,7:20\n",
    "a row for each train": "Train,Aach,Berg arr,Berg dep,Celle\nR1,7:00,7:04,7:05,7:09\n"
    "R2,7:29,7:24,7:25,7:20\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_trains(tmp_path, layout):
    assert booked(imported(tmp_path, LAYOUTS[layout])[0]) == BOTH


def test_further_columns_give_distances_and_what_a_train_is(tmp_path):
    scenario, notes = imported(
        tmp_path,
        "train;type;priority;station;km;time;pass;dwell (min);driver\n"
        "G;freight;7;Aach;10,5;23:50;;;Jo\nG;;;Berg;14,25;23:55;x;;\nG;;;Celle;20;00:02;;1,5;\n"
        "G;;;Dorf;24;00:09;;;\n",
    )
    [train], at_m = scenario.trains, stops(scenario.tracks[0])
    assert booked(scenario) == {"G": "Aach 23:50, |Berg 23:55, Celle 24:02-24:02, Dorf 24:09"}
    assert (train.category, train.priority, train.stops[2].dwell_s) == ("freight", 7, 90)
    assert [at_m[name] - at_m["Aach up"] for name in at_m] == [0, 3750, 9500, 13_500]
    assert 'the columns (1): "driver"' in notes
    assert "run past midnight (1): G" in notes


def workbook(**sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_a_workbook_has_times_of_its_own_and_a_sheet_for_each_direction(tmp_path):
    late = timedelta(hours=24, minutes=3)
    content = workbook(
        up=[["Station", 101], ["Category", "IC"], ["Aach", time(23, 55)], ["Berg", late]],
        down=[["Station", 102], ["Berg", time(8, 0, 30)], ["Aach", time(8, 9)]],
    )
    scenario, _ = imported(tmp_path, content)
    assert booked(scenario) == {"102": "Berg 08:00:30, Aach 08:09", "101": "Aach 23:55, Berg 24:03"}
    assert scenario.trains[1].category == "IC"


def test_times_with_dates_are_chosen_by_day(tmp_path):
    rows = [
        [f"N{day}", station, datetime(2024, 5, day, 23, 55) + timedelta(minutes=minutes)]
        for day in (1, 2)
        for station, minutes in (("Aach", 0), ("Berg", 9))
    ]
    content = workbook(all=[["train", "station", "time"], *rows])
    scenario, _ = imported(tmp_path, content, choice=Choice(date(2024, 5, 2)))
    assert booked(scenario) == {"N2": "Aach 23:55, Berg 24:04"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("07:04", "0704", ':3: train "R1" has "0704": expected a time such as 07:05'),
        ("07:04", "07:64", ':3: train "R1" has "07:64": expected a time'),
        ("07:09", "06:09", ':4: train "R1" is at "Celle" at 06:09:00, after 07:05:00; its times'),
        ("R1,Berg", "R1,", ":3: the row names no station"),
        ("07:05", "07:05,x", ":3: the row has more values than the header has columns"),
        ("Arrival", "Dep", ':1: "Dep" and "Departure" could both be the departure'),
        ("Departure", "Departure,Distance", ':1: give "Distance" its unit'),
    ],
)
def test_a_mistake_is_refused_with_its_line(tmp_path, old, new, message):
    assert refusal(imported, tmp_path, LONG.replace(old, new))[0].startswith(f"source{message}")
