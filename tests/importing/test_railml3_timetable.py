"""Timetables and formations in railML 3.2, as railML.org's wiki describes them."""

from datetime import date

from etcsim.importing.timetables.selection import Choice
from tests.importing.feeds import booked
from tests.scenario.samples import edited, imported, refusal

FILE = """\
<railML version="3.2">
<infrastructure>
  <operationalPoint id="a"><name name="Aach"/></operationalPoint>
  <operationalPoint id="b"><name name="Berg"/></operationalPoint>
  <operationalPoint id="c"><name name="Celle"/></operationalPoint>
</infrastructure>
<rollingstock><formation id="f" length="120" speed="140" totalWeight="250"/></rollingstock>
<timetable>
  <validity id="v"><bitmaskValidity fromDate="2024-01-01" bitmask="011"/></validity>
  <validity id="w"><bitmaskValidity fromDate="2024-01-01" bitmask="001"/></validity>
  <baseItinerary id="base">
    <baseItineraryPoint id="p1" locationRef="a">
      <times scope="commercial"><departure time="23:49:00"/></times>
      <times scope="operational"><departure time="23:50:00"/></times><stop/>
    </baseItineraryPoint>
    <baseItineraryPoint id="p2" locationRef="b">
      <times scope="operational"><arrival time="23:55:00"/><departure time="23:56:00"/></times>
      <stop minDwellTime="PT45S"/>
    </baseItineraryPoint>
    <baseItineraryPoint id="p3" locationRef="c">
      <times scope="operational"><departure time="00:01:00" dayOffset="1"/></times><pass/>
    </baseItineraryPoint>
  </baseItinerary>
  <itinerary id="whole"><range baseItineraryRef="base"/></itinerary>
  <itinerary id="joined">
    <range baseItineraryRef="base" end="p2"/>
    <range baseItineraryRef="base" start="p2" offset="PT4M"/>
  </itinerary>
  <operationalTrain id="t1">
    <operationalTrainVariant id="v1" itineraryRef="whole" validityRef="v">
      <identifiers><identifier number="41"/></identifiers>
      <operationalTrainSection><formationInformation formationRef="f"/></operationalTrainSection>
    </operationalTrainVariant>
  </operationalTrain>
  <operationalTrain id="t2">
    <operationalTrainVariant id="v2" itineraryRef="joined" validityRef="w" offset="-PT2H"/>
  </operationalTrain>
</timetable>
</railML>
"""


def test_a_train_runs_its_ranges_with_both_offsets(tmp_path):
    scenario, _ = imported(tmp_path, FILE)
    assert booked(scenario) == {
        "t2": "Aach 21:50, Berg 21:55-22:00, |Celle 22:05",
        "41": "Aach 23:50, Berg 23:55-23:56, |Celle 24:01",
    }
    train = scenario.trains[1]
    stock = scenario.rolling_stock[train.stock]
    assert (stock.length_m, stock.mass_t, stock.max_speed_kmh) == (120, 250, 140)
    assert train.stops[1].dwell_s == 45


def test_it_runs_on_the_days_of_its_validity(tmp_path):
    assert list(booked(imported(tmp_path, FILE, choice=Choice(date(2024, 1, 2)))[0])) == ["41"]


def test_a_reference_to_nothing_is_refused_with_its_line(tmp_path):
    assert refusal(imported, tmp_path, edited(FILE, {'end="p2"': 'end="p9"'})) == [
        'source:26: range has end="p9": its base itinerary has no such point'
    ]
