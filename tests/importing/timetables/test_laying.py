"""A timetable on a line that is given."""

import pytest

from etcsim.importing.conversion import import_scenario
from etcsim.importing.timetables.selection import Choice
from tests.importing.feeds import booked, feed
from tests.scenario.samples import imported, refusal, written
from tests.simulation import simulate

PROFILE = "km,speed,stop\n0,100,Köln Hbf\n3,,Brühl\n6,,Bonn\n"
TRAINS = "Station,1,2\nKöln Hbf,7:00,7:09\nBrühl,7:04,7:05\nBonn,7:08,7:01\n"
SINGLE = """\
format: 1
seed: 7
tracks:
  - {id: w, length_m: 3000, speeds: &v [{from_m: 0, kmh: 100}], stops: [{id: West, at_m: 300}],
     coordinates: [[0, 8.9973], [0, 9.0243]]}
  - {id: m1, length_m: 700, speeds: *v, stops: [{id: Berg 1, at_m: 350}]}
  - {id: m2, length_m: 700, speeds: *v, stops: [{id: Berg 2, at_m: 350}]}
  - {id: e, length_m: 3500, speeds: *v, stops: [{id: Celle, at_m: 3000}],
     coordinates: [[0, 9.033], [0, 9.0645]]}
  - {id: island, length_m: 900, speeds: *v, stops: [{id: Isle, at_m: 450}]}
points:
  - {id: P, toe: w.end, normal: m1.start, reverse: m2.start}
  - {id: Q, toe: e.start, normal: m1.end, reverse: m2.end}
"""
CROSSING = "Station,1,2\nWest,7:00,7:09\nBerg,7:04/7:05,7:04/7:05\nCelle,7:09,7:00\n"


def laid(folder, line, timetable, **options):
    return imported(folder, line, timetable=written(folder, timetable, "trains"), **options)


def test_a_profile_gets_a_second_track_for_the_other_direction(tmp_path):
    scenario, _ = laid(tmp_path, PROFILE, TRAINS)
    assert [track.direction for track in scenario.tracks] == ["up", "down"]
    assert booked(scenario)["2"] == "Bonn 07:01, Brühl 07:05-07:05, Köln Hbf 07:09"


def test_names_match_however_they_are_spelt_and_a_looser_match_is_noted(tmp_path):
    spelt = TRAINS.replace("Köln Hbf", "Koeln Hauptbahnhof").replace("Brühl", "BRUHL")
    scenario, notes = laid(tmp_path, PROFILE, spelt)
    assert booked(scenario) == booked(laid(tmp_path, PROFILE, TRAINS)[0])
    assert "much like their own (1): Koeln Hauptbahnhof = Köln Hbf" in notes


def test_a_station_that_is_not_found_is_named_with_the_nearest(tmp_path):
    misspelt = TRAINS.replace("Brühl", "Brül")
    first, advice = refusal(laid, tmp_path, PROFILE, timetable=misspelt)
    assert first.startswith('trains: the line has no station "Brül"; the nearest names are "Brühl"')
    assert "--station THEIRS=OURS" in advice
    named, _ = laid(tmp_path, PROFILE, misspelt, choice=Choice(stations=(("Brül", "brühl"),)))
    assert named.trains[0].stops[1].stop == "Brühl"
    skipped, notes = laid(tmp_path, PROFILE, misspelt, choice=Choice(skips_unmatched=True))
    assert booked(skipped)["1"] == "Köln Hbf 07:00, Bonn 07:08"
    assert "stations that the line does not have (1): Brül" in notes


def test_a_feed_is_matched_by_place_and_cut_to_the_line(tmp_path):
    scenario, notes = laid(tmp_path, SINGLE, feed(stop_times="+T1,07:14:00,07:14:00,d,11,,\n"))
    assert booked(scenario) == {"T1": "West 07:00, Berg 07:04-07:05, Celle 07:09"}
    assert scenario.trains[0].stops[1].platform == "Berg 1"
    assert scenario.seed == 7
    assert "matched by place (1): Aach = West (0 m)" in notes
    assert "over 1 km from any of the line's (1): Dorf" in notes


def test_a_train_is_cut_where_no_track_leads_on(tmp_path):
    scenario, notes = laid(tmp_path, SINGLE, "Station,1\nWest,7:00\nCelle,7:09\nIsle,7:20\n")
    assert booked(scenario) == {"1": "West 07:00, Celle 07:09"}
    assert 'cannot reach stop "Isle" from "Celle"' in notes
    [message] = refusal(laid, tmp_path, SINGLE, timetable="Station,1\nWest,7:00\nIsle,7:20\n")
    assert message.startswith('trains: no train can run on this line: "1" cannot reach stop "Isle"')


def test_options_that_have_no_timetable_to_act_on_are_refused(tmp_path):
    assert refusal(imported, tmp_path, PROFILE, choice=Choice(hours=(0, 60))) == [
        "source: it has no timetable to choose from; give one with --timetable"
    ]


@pytest.mark.slow
@pytest.mark.parametrize(("line", "trains"), [(SINGLE, CROSSING), (PROFILE, TRAINS)], ids="12")
def test_opposing_trains_keep_their_times(tmp_path, line, trains):
    timetable = written(tmp_path, trains, "trains")
    text = import_scenario(written(tmp_path, line), timetable=timetable, warn=print).text
    summary = simulate(written(tmp_path, text), tmp_path / "run")
    assert summary.violations == []
    assert all(abs(train.lateness_s) < 60 for train in summary.trains)
