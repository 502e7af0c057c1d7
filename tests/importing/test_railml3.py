# ruff: noqa: E501  (one element to a line)

import pytest

from etcsim.importing.conversion import import_scenario
from etcsim.railway.loading import load_plan
from tests.importing.results import both_ways, by_id, ends, legs, routes, signals
from tests.scenario.samples import SAVED_AS, edited, gradients, imported, refusal, stops, written

# A line that forks: west.end leads to main.start, and to the end of branch.
FORK = """\
<?xml version="1.0" encoding="UTF-8"?>
<railML xmlns="https://www.railml.org/schemas/3.2" version="3.2">
<common><linearPositioningSystem id="km" units="km"/><speedProfile id="slow" influence="decreasing"/></common>
<infrastructure><topology><netElements>
 <netElement id="west" length="3000"/>
 <netElement id="main"><associatedPositioningSystem>
  <intrinsicCoordinate intrinsicCoord="0"><linearCoordinate positioningSystemRef="km" measure="13"/></intrinsicCoordinate>
  <intrinsicCoordinate intrinsicCoord="1"><linearCoordinate positioningSystemRef="km" measure="17"/></intrinsicCoordinate>
 </associatedPositioningSystem></netElement>
 <netElement id="branch" length="2000"/>
 <netElement id="all"><elementCollectionUnordered><elementPart ref="main"/><elementPart ref="branch"/></elementCollectionUnordered></netElement>
</netElements><netRelations>
 <netRelation id="r1" positionOnA="1" positionOnB="1" navigability="Both"><elementA ref="west"/><elementB ref="branch"/></netRelation>
 <netRelation id="r2" positionOnA="0" positionOnB="1" navigability="Both"><elementA ref="main"/><elementB ref="west"/></netRelation>
 <netRelation id="r3" positionOnA="0" positionOnB="1" navigability="None"><elementA ref="main"/><elementB ref="branch"/></netRelation>
</netRelations></topology>
<geometry><gradientCurves>
 <gradientCurve id="g" gradient="5"><linearLocation><associatedNetElement netElementRef="west" keepsOrientation="true" posBegin="2000" posEnd="3000"/><associatedNetElement netElementRef="branch" keepsOrientation="false"/></linearLocation></gradientCurve>
</gradientCurves></geometry>
<functionalInfrastructure>
 <switchesIS><switchIS id="sw" branchCourse="left"><name name="W1"/><leftBranch netRelationRef="r1" branchingSpeed="60" joiningSpeed="50"/><rightBranch netRelationRef="r2"/></switchIS></switchesIS>
 <speeds>
  <speedSection id="v1" maxSpeed="120"><linearLocation applicationDirection="normal"><associatedNetElement netElementRef="west" keepsOrientation="true"/><associatedNetElement netElementRef="main" keepsOrientation="true"/><associatedNetElement netElementRef="branch" keepsOrientation="false"/></linearLocation></speedSection>
  <speedSection id="v2" maxSpeed="90"><linearLocation applicationDirection="reverse"><associatedNetElement netElementRef="west" keepsOrientation="true"/><associatedNetElement netElementRef="branch" keepsOrientation="false"/></linearLocation></speedSection>
 </speeds>
 <signalsIS>
  <signalIS id="sA"><name name="A"/><spotLocation netElementRef="west" applicationDirection="normal" pos="2700"/></signalIS>
  <signalIS id="sa"><name name="a"/><spotLocation netElementRef="west" applicationDirection="normal" pos="1700"/></signalIS>
  <signalIS id="sB"><name name="B"/><spotLocation netElementRef="main" applicationDirection="normal"><linearCoordinate positioningSystemRef="km" measure="15.5"/></spotLocation></signalIS>
  <signalIS id="sC"><name name="C"/><spotLocation netElementRef="branch" applicationDirection="reverse" intrinsicCoord="0.25"/></signalIS>
 </signalsIS>
 <trainDetectionElements><trainDetectionElement id="d"><spotLocation netElementRef="main" pos="2680"/></trainDetectionElement></trainDetectionElements>
 <baliseGroups><baliseGroup id="G" numberOfBalisesInGroup="3"><spotLocation netElementRef="west" pos="1000"/><isEurobaliseGroup groupID="77"/></baliseGroup></baliseGroups>
 <platformEdges><platformEdge id="pe"><linearLocation><associatedNetElement netElementRef="main" posBegin="3200" posEnd="3600"/></linearLocation></platformEdge></platformEdges>
 <operationalPoints>
  <operationalPoint id="o1"><name name="Råde"/><designator entry="RD"/><spotLocation netElementRef="west" pos="400"/></operationalPoint>
  <operationalPoint id="o2"><name name="Moss"/><spotLocation netElementRef="all"/></operationalPoint>
 </operationalPoints>
 <levelCrossingsIS><levelCrossingIS id="lx"/><levelCrossingIS id="road"/><levelCrossingIS id="x1" belongsToParent="road"><spotLocation netElementRef="main" pos="200"/></levelCrossingIS><levelCrossingIS id="x2" belongsToParent="road"><spotLocation netElementRef="branch" pos="210"/></levelCrossingIS></levelCrossingsIS>
</functionalInfrastructure></infrastructure>
<interlocking><assetsForIL>
 <switchIL id="isw" typicalThrowTime="PT4S"><refersTo ref="sw"/></switchIL>
 <signalIL id="iA" function="entry"><refersTo ref="sA"/></signalIL><signalIL id="ia" function="distant"><refersTo ref="sa"/></signalIL>
 <signalIL id="iB" function="block"><refersTo ref="sB"/></signalIL><signalIL id="iC" function="block"><refersTo ref="sC"/></signalIL>
 <route id="A-B"><routeEntry><refersTo ref="iA"/></routeEntry><routeExit><refersTo ref="iB"/><hasOverlap ref="ov"/></routeExit></route>
 <overlap id="ov"><isLimitedBy ref="d"/></overlap>
</assetsForIL></interlocking></railML>
"""


def test_net_elements_become_tracks_and_their_relations_points(tmp_path):
    scenario, _ = imported(tmp_path, FORK)
    assert {t.id: t.length_m for t in scenario.tracks} == {
        "west": 3000,
        "main": 4000,
        "branch": 2000,
    }
    assert legs(scenario) == {"W1": "west.end main.start branch.end"}
    assert (scenario.points[0].reverse_kmh, scenario.points[0].throw_s) == (50, 4)


def test_a_place_is_given_in_metres_by_measure_or_as_a_share(tmp_path):
    scenario, notes = imported(tmp_path, FORK)
    assert signals(*scenario.tracks) == {
        "A": ("west", 2700, "up"),
        "B": ("main", 2500, "up"),
        "C": ("branch", 500, "down"),
    }
    assert "left out: signals that bound no block, distant (1): a" in notes


def test_speeds_and_gradients_follow_the_orientation_of_their_location(tmp_path):
    tracks = by_id(imported(tmp_path, FORK)[0])
    assert both_ways(tracks["west"]) == [(0, 120, 90)]
    assert both_ways(tracks["branch"]) == [(0, 90, 120)]
    assert both_ways(tracks["main"]) == [(0, 120, 120)]
    assert gradients(tracks["west"]) == [(0, 0), (2000, 5)]
    assert gradients(tracks["branch"]) == [(0, -5)]


@pytest.mark.parametrize(
    ("attribute", "child"), [('isTemporary="true"', ""), ("", '<validForSpeedProfile ref="slow"/>')]
)
def test_a_restriction_lowers_its_own_extent_only(tmp_path, attribute, child):
    part = '<associatedNetElement netElementRef="main" posBegin="100" posEnd="300"/>'
    section = f'<speedSection maxSpeed="40" {attribute}><linearLocation applicationDirection="reverse">{part}</linearLocation>{child}</speedSection>'
    scenario, _ = imported(tmp_path, edited(FORK, {"</speeds>": f"{section}</speeds>"}))
    assert both_ways(by_id(scenario)["main"]) == [(0, 120, 120), (100, 120, 40), (300, 120, 120)]


def test_stops_groups_and_detectors(tmp_path):
    scenario, _ = imported(tmp_path, FORK)
    west, main, _ = scenario.tracks
    assert (stops(west), stops(main)) == ({"Råde west": 400}, {"Moss main": 3400})
    assert [(g.id, g.at_m, g.balises, g.nid_bg) for g in west.balise_groups] == [("G", 1000, 3, 77)]
    assert main.detection_m == (2680,)


def test_the_parts_of_a_level_crossing_are_one_road(tmp_path):
    scenario, notes = imported(tmp_path, FORK)
    assert {t.id: [(x.id, x.at_m) for x in t.level_crossings] for t in scenario.tracks} == {
        "west": [],
        "main": [("road", 200)],
        "branch": [("road", 210)],
    }
    assert "level crossings that lie beyond their track, or on none (1): lx" in notes


def test_the_level_holds_in_the_etcs_areas(tmp_path):
    area = '<etcsArea><linearLocation><associatedNetElement netElementRef="west" posBegin="0" posEnd="2000"/></linearLocation></etcsArea>'
    text = edited(FORK, {"<speeds>": f"<etcsAreas>{area}</etcsAreas><speeds>"})
    west, main, _ = imported(tmp_path, text, level=1)[0].tracks
    assert [(step.from_m, step.level) for step in (*west.levels, *main.levels)] == [
        (0, "1"),
        (2000, "0"),
        (0, "0"),
    ]


@pytest.mark.parametrize("level", [1, 2, 3])
def test_a_signal_has_only_the_routes_that_the_file_gives_it(tmp_path, level):
    scenario, _ = imported(tmp_path, FORK)
    assert routes(scenario) == [("A-B", "A", "B", {"W1": "normal"})]
    assert by_id(scenario)["main"].signals[0].overlap_m == 180
    text = import_scenario(written(tmp_path, FORK, "fork.xml"), warn=print).text
    plan = load_plan(written(tmp_path, text), level=level, warn=print)
    assert [dict(route.points) for route in plan.routes_from["A"]] == [{"W1": "normal"}]


def test_a_route_that_the_sample_trains_need_is_added_with_a_note(tmp_path):
    scenario, notes = imported(tmp_path, edited(FORK, {'"iB"/><hasOverlap ref="ov"/>': '"iC"/>'}))
    assert routes(scenario) == [
        ("A-B", "A", "C", {"W1": "reverse"}),
        (None, "A", "B", {"W1": "normal"}),
    ]
    assert "assumed: a further route for the sample trains, from (1): A" in notes


def test_a_relation_may_be_navigable_one_way(tmp_path):
    one_way = {'positionOnB="1" navigability="Both"><elementA ref="main"/>': 'positionOnB="1" navigability="BA"><elementA ref="main"/>'}  # fmt: skip
    scenario, _ = imported(tmp_path, edited(FORK, one_way))
    assert legs(scenario) == {"W1": "west.end W1_link.start branch.end"}
    assert [ends(*join) for join in scenario.joins] == ["W1_link.end main.start"]
    assert by_id(scenario)["W1_link"].direction == "up"


@pytest.mark.parametrize(("closed", "tracks"), [("branch", 2), ("sw", 3)])
def test_what_is_closed_is_left_out(tmp_path, closed, tracks):
    state = f'<elementState refersToElement="{closed}" value="closed"/></infrastructure>'
    scenario, notes = imported(tmp_path, edited(FORK, {"</infrastructure>": state}))
    assert (len(scenario.tracks), scenario.points) == (tracks, ())
    assert "not in use (1)" in notes


def four_ends(*pairs):
    """a and b lie on one side, c and d on the other. A pair in capitals cannot be navigated."""
    elements = "".join(f'<netElement id="{name}" length="900"/>' for name in "abcd")
    relations = "".join(
        f'<netRelation id="{pair}" positionOnA="{int(a in "ab")}" positionOnB="{int(b in "ab")}" '
        f'navigability="{"None" if pair.isupper() else "Both"}"><elementA ref="{a}"/><elementB ref="{b}"/></netRelation>'
        for pair in pairs
        for a, b in [pair.lower()]
    )
    return f'<railML version="3.1"><netElements>{elements}</netElements>{relations}</railML>'


@pytest.mark.parametrize(
    ("pairs", "slip"),
    [("ac bd AB", "none"), ("ad ac bd", "single"), ("ac bd ad bc", "double")],
)
def test_the_relations_alone_say_what_a_crossing_is(tmp_path, pairs, slip):
    [crossing] = imported(tmp_path, four_ends(*pairs.split()))[0].crossings
    ways = {frozenset(end.track for end in way) for way in (crossing.first, crossing.second)}
    assert (ways, crossing.slip) == ({frozenset("ac"), frozenset("bd")}, slip)


@pytest.mark.parametrize("form", SAVED_AS)
def test_any_encoding(tmp_path, form):
    assert imported(tmp_path, SAVED_AS[form](FORK)) == imported(tmp_path, FORK)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('length="2000"', 'length="2,000"', '10: netElement "branch" has length="2,000": expected a number'),
        ('units="km"', 'units="chains"', '3: linearPositioningSystem "km" has units="chains"'),
        ('maxSpeed="90"', 'maxSpeed="-90"', '24: speedSection "v2" has maxSpeed="-90"'),
        ('navigability="None"', "", '15: netRelation "r3" needs a navigability'),
    ],
)  # fmt: skip
def test_a_bad_file_is_refused_with_its_line(tmp_path, old, new, expected):
    [message] = refusal(imported, tmp_path, edited(FORK, {old: new}))
    assert message.startswith(f"source:{expected}")
