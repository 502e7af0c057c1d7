"""Timetables in railML 2."""

from datetime import date

import pytest

from etcsim.importing.timetables.selection import Choice
from tests.importing.feeds import booked
from tests.scenario.samples import edited, imported, refusal, stops

FILE = """\
<railml version="2.2">
<infrastructure><operationControlPoints>
  <ocp id="a" name="Aach"/><ocp id="b" name="Berg"/><ocp id="c" name="Celle"/>
</operationControlPoints></infrastructure>
<rollingstock>
  <vehicles><vehicle id="v" length="70" speed="120" bruttoWeight="130"><engine/></vehicle>
  </vehicles>
  <formations><formation id="f" name="Railcar"><vehicleRef vehicleRef="v"/></formation></formations>
</rollingstock>
<timetable>
  <timetablePeriod id="year" startDate="2024-01-01" endDate="2024-01-14">
    <holidays><holiday holidayDate="2024-01-03"/></holidays>
  </timetablePeriod>
  <operatingPeriod id="some" timetablePeriodRef="year" bitMask="01000000000001"/>
  <operatingPeriod id="work" timetablePeriodRef="year">
    <operatingDay operatingCode="1111100">
      <operatingDayDeviance operatingCode="0000000" holidayOffset="0"/>
    </operatingDay>
    <specialService type="include" singleDate="2024-01-14"/>
    <specialService type="exclude" startDate="2024-01-08" endDate="2024-01-09"/>
  </operatingPeriod>
  <category id="re" code="RE"/>
  <trainPart id="p1" categoryRef="re">
    <formationTT formationRef="f" speed="90"/><operatingPeriodRef ref="work"/>
    <ocpTT ocpRef="b" sequence="2" ocpType="stop"><times scope="scheduled" arrival="23:59:00"/>
    </ocpTT>
    <ocpTT ocpRef="a" sequence="1" ocpType="begin">
      <times scope="published" departure="23:54:00"/>
      <times scope="scheduled" departure="23:54:30.0"/>
      <sectionTT distance="4200"/>
    </ocpTT>
  </trainPart>
  <trainPart id="p2">
    <operatingPeriodRef ref="work"/>
    <ocpTT ocpRef="b" ocpType="stop">
      <times scope="scheduled" departure="00:01:00" departureDay="1"/><sectionTT distance="5000"/>
      <stopDescription><stopTimes minimalTime="PT1M10S"/></stopDescription>
    </ocpTT>
    <ocpTT ocpRef="c" ocpType="end"><times scope="scheduled" arrival="00:06:00" arrivalDay="1"/>
    </ocpTT>
  </trainPart>
  <trainPart id="p3" trainNumber="9">
    <operatingPeriodRef ref="some"/>
    <ocpTT ocpRef="c" ocpType="pass"><times scope="scheduled" departure="10:00:00"/></ocpTT>
    <ocpTT ocpRef="a" ocpType="pass"><times scope="scheduled" departure="10:08:00"/></ocpTT>
  </trainPart>
  <train id="t" type="operational" trainNumber="7">
    <trainPartSequence sequence="2"><trainPartRef ref="p2"/></trainPartSequence>
    <trainPartSequence sequence="1"><trainPartRef ref="p1"/></trainPartSequence>
  </train>
  <train id="sold" type="commercial">
    <trainPartSequence sequence="1"><trainPartRef ref="p1"/></trainPartSequence>
  </train>
</timetable>
</railml>
"""


def test_an_operational_train_runs_its_parts_one_after_another(tmp_path):
    scenario, notes = imported(tmp_path, FILE)
    assert booked(scenario) == {
        "9": "|Celle 10:00, |Aach 10:08",
        "7": "Aach 23:54:30, Berg 23:59-24:01, Celle 24:06",
    }
    through, local = scenario.trains
    assert (local.stock, local.category, local.stops[1].dwell_s) == ("Railcar (2)", "RE", 70)
    assert [scenario.rolling_stock[n].max_speed_kmh for n in ("Railcar", local.stock)] == [120, 90]
    assert (through.stock, through.enters_kmh) == ("emu", 80)
    assert "the trains of Tuesday 2024-01-02" in notes
    at_m = stops(scenario.tracks[0])
    assert sorted(abs(place - at_m["Berg up"]) for place in at_m.values()) == [0, 4200, 5000]


@pytest.mark.parametrize(("day", "trains"), [(1, "7"), (2, "97"), (10, "7"), (14, "97")])
def test_a_train_runs_on_the_days_of_its_operating_period(tmp_path, day, trains):
    scenario, _ = imported(tmp_path, FILE, choice=Choice(date(2024, 1, day)))
    assert list(booked(scenario)) == list(trains)


@pytest.mark.parametrize("day", [3, 6, 9, 15])
def test_none_runs_on_a_holiday_or_an_excluded_day(tmp_path, day):
    [message] = refusal(imported, tmp_path, FILE, choice=Choice(date(2024, 1, day)))
    assert f"no train runs on 2024-01-{day:02}" in message


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"23:59:00": "2359"}, '25: times has arrival="2359": expected HH:MM:SS'),
        ({'"b" sequence': '"x" sequence'}, '25: ocpTT has ocpRef="x": there is no such ocp'),
        (
            {"PT1M10S": "70"},
            '37: stopTimes has minimalTime="70": expected a duration such as PT30S',
        ),
    ],
)
def test_a_mistake_is_refused_with_its_line(tmp_path, changes, message):
    assert refusal(imported, tmp_path, edited(FILE, changes)) == [f"source:{message}"]


@pytest.mark.parametrize(
    ("changes", "why"),
    [({}, "no train calls at two of the line's stations"), ({"23:59:00": "2359"}, "HH:MM:SS")],
)
def test_a_timetable_that_cannot_run_does_not_spoil_the_files_tracks(tmp_path, changes, why):
    tracks = """<tracks><track id="t"><trackBegin id="s" pos="0"/><trackEnd id="e" pos="3000"/>
    <crossSection id="x" pos="500" ocpRef="a"/></track></tracks></infrastructure>"""
    scenario, notes = imported(tmp_path, edited(FILE, {"</infrastructure>": tracks} | changes))
    assert [train.id for train in scenario.trains] == ["T1", "T2", "T3"]
    assert why in notes.partition("left out: the timetable, because of")[2]
