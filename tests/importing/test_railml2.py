# ruff: noqa: E501  (one case to a line)

import re

import pytest

from tests.importing.results import both_ways, by_id, ends, routes, signals
from tests.scenario.samples import SAVED_AS, edited, gradients, imported, refusal, speeds, stops

LOOP = """\
<?xml version="1.0" encoding="UTF-8"?>
<railml version="2.4" xmlns="https://www.railml.org/schemas/2018"><infrastructure id="i"><tracks>
<track id="main" name="1">
 <trackTopology>
  <trackBegin id="b" pos="0"><openEnd id="west"/></trackBegin>
  <trackEnd id="e" pos="5000"><bufferStop id="east"/></trackEnd>
  <connections>
   <switch id="W2" pos="3000"><connection id="c3" ref="c4" orientation="incoming"/></switch>
   <switch id="W1" pos="2000"><connection id="c1" ref="c2" orientation="outgoing" maxSpeed="60"/></switch>
  </connections>
  <crossSections><crossSection id="x" pos="2600" ocpRef="o"/></crossSections>
 </trackTopology>
 <trackElements>
  <speedChanges>
   <speedChange id="v1" pos="0" dir="up" vMax="120"/>
   <speedChange id="v2" pos="5000" dir="down" vMax="140"/>
   <speedChange id="v3" pos="2500" dir="down" vMax="90"/>
  </speedChanges>
  <gradientChanges><gradientChange id="g" pos="1500" slope="-4.5"/></gradientChanges>
  <tunnels><tunnel id="t" pos="100"/></tunnels>
 </trackElements>
 <ocsElements>
  <signals>
   <signal id="A" pos="1800" dir="up" type="main"/>
   <signal id="a" pos="800" dir="up" type="distant"/>
   <signal id="F" pos="3200" dir="down" type="combined"/>
  </signals>
  <trainDetectionElements><trainDetector id="d" pos="4000"/></trainDetectionElements>
 </ocsElements>
</track>
<track id="loop" name="1">
 <trackTopology>
  <trackBegin id="lb" pos="0"><connection id="c2" ref="c1"/></trackBegin>
  <trackEnd id="le" pos="1010"><connection id="c4" ref="c3"/></trackEnd>
 </trackTopology>
</track>
</tracks><operationControlPoints><ocp id="o" name="Råde"/></operationControlPoints>
</infrastructure></railml>
"""


def test_a_track_is_cut_at_its_switches(tmp_path):
    scenario, _ = imported(tmp_path, LOOP)
    lengths = {track.id: track.length_m for track in scenario.tracks}
    assert lengths == {"main_1": 2000, "main_2": 1000, "main_3": 2000, "loop": 1010}
    assert [(p.id, ends(p.toe, p.normal, p.reverse), p.reverse_kmh) for p in scenario.points] == [
        ("W1", "main_1.end main_2.start loop.start", 60),
        ("W2", "main_3.start main_2.end loop.end", None),
    ]


def test_what_lies_along_a_track_moves_to_its_piece(tmp_path):
    tracks = by_id(imported(tmp_path, LOOP)[0])
    assert signals(*tracks.values()) == {"A": ("main_1", 1800, "up"), "F": ("main_3", 200, "down")}
    assert stops(tracks["main_2"]) == {"Råde 1": 600}
    assert tracks["main_3"].detection_m == (1000,)
    assert gradients(tracks["main_1"]) == [(0, 0), (1500, -4.5)]
    assert gradients(tracks["main_3"]) == [(0, -4.5)]


def test_each_direction_has_its_speeds_and_they_carry_on_over_points(tmp_path):
    tracks = by_id(imported(tmp_path, LOOP)[0])
    assert both_ways(tracks["main_1"]) == [(0, 120, 90)]
    assert both_ways(tracks["main_2"]) == [(0, 120, 90), (500, 120, 140)]
    assert both_ways(tracks["loop"]) == [(0, 120, 140)]


def test_a_track_may_begin_at_any_position(tmp_path):
    main, rest = LOOP.split('<track id="loop"')
    moved = re.sub(r'pos="(\d+)"', lambda pos: f'pos="{int(pos[1]) + 7000}"', main)
    assert imported(tmp_path, f'{moved}<track id="loop"{rest}') == imported(tmp_path, LOOP)


def test_a_restriction_ends_and_the_line_speed_returns(tmp_path):
    restriction = (
        '<speedChange id="r1" pos="3500" dir="up" vMax="40" profileRef="p"/>'
        '<speedChange id="r2" pos="3700" dir="up" vMax="end" profileRef="p"/></speedChanges>'
    )
    profile = (
        '</tracks><speedProfiles><speedProfile id="p" influence="decreasing"/></speedProfiles>'
    )
    scenario, _ = imported(
        tmp_path, edited(LOOP, {"</speedChanges>": restriction, "</tracks>": profile})
    )
    assert speeds(by_id(scenario)["main_3"]) == [(0, 120), (500, 40), (700, 120)]


def test_nothing_is_dropped_silently(tmp_path):
    assert 'left out: tunnel (1), signal of type "distant" (1)' in imported(tmp_path, LOOP)[1]


def test_sample_trains_run_both_ways_and_call_at_the_station(tmp_path):
    out, back, _ = ([call.stop for call in t.stops] for t in imported(tmp_path, LOOP)[0].trains)
    assert out[1] == "Råde 1"
    assert back == out[::-1]


@pytest.mark.parametrize("form", SAVED_AS)
def test_any_encoding(tmp_path, form):
    assert imported(tmp_path, SAVED_AS[form](LOOP)) == imported(tmp_path, LOOP)


def test_a_declared_encoding_is_believed(tmp_path):
    text = edited(LOOP, {"UTF-8": "ISO-8859-2", "Råde": "Łódź"})
    assert "Łódź 1" in stops(by_id(imported(tmp_path, text.encode("iso-8859-2"))[0])["main_2"])


def network(*tracks):
    """Each track is (id, length, connection at its begin, at its end, switches)."""

    def end(tag, pos, ids):
        inner = '<connection id="{}" ref="{}"/>'.format(*ids.split()) if ids else "<openEnd/>"
        return f'<{tag} pos="{pos}">{inner}</{tag}>'

    body = "".join(
        f'<track id="{name}"><trackTopology>{end("trackBegin", 0, first)}'
        f"{end('trackEnd', length, last)}<connections>{nodes}</connections></trackTopology></track>"
        for name, length, first, last, nodes in tracks
    )
    return f"<railml><infrastructure><tracks>{body}</tracks></infrastructure></railml>"


def node(tag, pos, *connections, kind=""):
    inner = "".join(
        '<connection id="{}" ref="{}" orientation="{}"/>'.format(*each.split())
        for each in connections
    )
    return f'<{tag} id="N" pos="{pos}" type="{kind}">{inner}</{tag}>'


def test_a_switch_at_the_begin_of_a_track_needs_no_track_of_its_own(tmp_path):
    scenario, _ = imported(
        tmp_path,
        network(
            ("a", 900, "", "a b", ""),
            ("b", 900, "b a", "", node("switch", 0, "s c outgoing")),
            ("c", 900, "c s", "", ""),
        ),
    )
    [points] = scenario.points
    assert (ends(points.toe, points.normal, points.reverse), scenario.joins) == (
        "a.end b.start c.start",
        (),
    )


def test_a_three_way_switch_becomes_two(tmp_path):
    scenario, notes = imported(
        tmp_path,
        network(
            ("a", 2000, "", "", node("switch", 900, "l b outgoing", "r c outgoing")),
            ("b", 900, "b l", "", ""),
            ("c", 900, "c r", "", ""),
        ),
    )
    assert [ends(p.toe, p.normal, p.reverse) for p in scenario.points] == [
        "a_1.end a_link.start b.start",
        "a_link.end a_2.start c.start",
    ]
    assert "1 m of track where the file has none (1): a_link" in notes


def test_a_double_slip(tmp_path):
    slip = node("crossing", 900, "o c outgoing", "i b incoming", kind="doubleSwitchCrossing")
    text = network(("a", 2000, "", "", slip), ("b", 900, "", "b i", ""), ("c", 900, "c o", "", ""))
    [crossing] = imported(tmp_path, text)[0].crossings
    assert (ends(*crossing.first, *crossing.second), crossing.slip) == (
        "a_1.end a_2.start b.end c.start",
        "double",
    )


def test_two_tracks_that_run_through_one_crossing(tmp_path):
    text = network(
        ("a", 2000, "", "", node("crossing", 900, "x y unknown")),
        ("b", 1500, "", "", node("crossing", 700, "y x unknown")),
    )
    [crossing] = imported(tmp_path, text)[0].crossings
    assert ends(*crossing.first, *crossing.second) == "a_1.end a_2.start b_1.end b_2.start"


def test_a_network_cut_from_a_larger_one_ends_where_its_connections_do(tmp_path):
    scenario, notes = imported(tmp_path, network(("a", 4000, "", "a elsewhere", "")))
    assert "the line ends where a connection leads nowhere (1): a.end" in notes
    assert sorted({signal.at_m for signal in scenario.tracks[0].signals}) == [1333, 2667]


def test_a_single_slip_lies_on_the_side_that_is_passable(tmp_path):
    slip = node("crossing", 900, "o c outgoing", "i b incoming", kind="simpleSwitchCrossing")
    slip = edited(slip, {'"outgoing"': '"outgoing" passable="false"'})
    text = network(("a", 2000, "", "", slip), ("b", 900, "", "b i", ""), ("c", 900, "c o", "", ""))
    [crossing] = imported(tmp_path, text)[0].crossings
    assert ends(crossing.first[0], crossing.second[1]) == "b.end a_2.start"


def test_tracks_meet_at_a_macroscopic_node_where_trains_stop(tmp_path):
    text = network(("a", 4000, "", "", ""), ("b", 3000, "", "", ""))
    for station in "XYYZ":
        text = text.replace("<openEnd/>", f'<macroscopicNode ocpRef="{station}"/>', 1)
    scenario, _ = imported(tmp_path, text)
    assert [ends(*join) for join in scenario.joins] == ["a.end b.start"]
    assert stops(scenario.tracks[0]).items() >= {"X a": 0, "Y a": 4000}.items()
    assert "Y a" in [call.stop for call in scenario.trains[0].stops]


@pytest.mark.parametrize(("status", "kept"), [("planned", True), ("closed", False)])
def test_what_is_planned_is_built_and_what_is_closed_is_not(tmp_path, status, kept):
    state = f'type="main"><states><state disabled="false" status="{status}"/></states></signal>'
    scenario, _ = imported(tmp_path, edited(LOOP, {'type="main"/>': state}))
    assert bool(by_id(scenario)["main_1"].signals) is kept


def test_signals_of_no_type_are_main_signals_in_a_file_with_no_others(tmp_path):
    scenario, _ = imported(tmp_path, edited(LOOP, {' type="main"': "", ' type="combined"': ""}))
    assert [signal.id for track in scenario.tracks for signal in track.signals] == ["A", "F"]


def test_a_ring_gets_trains_too(tmp_path):
    scenario, _ = imported(
        tmp_path, network(("a", 3000, "p s", "q r", ""), ("b", 3000, "r q", "s p", ""))
    )
    assert len(scenario.joins) == 2
    assert len(scenario.trains) == 3


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('slope="-4.5"', 'slope="NaN"', '19: gradientChange "g" has slope="NaN": expected a number from'),
        ('dir="down" vMax="90"', 'dir="Down" vMax="90"', '17: speedChange "v3" has dir="Down": expected up or down'),
        (' pos="1010"', "", '34: trackEnd "le" has no pos'),
        ("</signals>", "", "29: not valid XML: mismatched tag"),
        ('version="2.4"', 'version="3.1"', "2: this file has no net elements"),
        ("<railml ", '<!DOCTYPE r [<!ENTITY a "aaa">]><railml ', "2: the file declares an XML entity"),
        ("<tunnels>", "<a>" * 50, "20: a is nested deeper than the limit of 40"),
    ],
)  # fmt: skip
def test_a_bad_file_is_refused_with_its_line(tmp_path, old, new, expected):
    [message] = refusal(imported, tmp_path, edited(LOOP, {old: new}))
    assert message.startswith(f"source:{expected}")


def with_changes(text, **changes):
    """Each track's speed changes, as "POS DIR VMAX [PROFILE]"."""
    for name, each in changes.items():
        inner = "".join(
            '<speedChange pos="{}" dir="{}" vMax="{}" profileRef="{}"/>'.format(*c.split(), "")
            for c in each
        )
        text = edited(text, {f'<track id="{name}">': f'<track id="{name}">{inner}'})
    profiles = '<speedProfile id="slow" influence="decreasing"/><speedProfile id="p" influence="increasing"/>'
    return edited(text, {"</tracks>": f"</tracks>{profiles}"})


ONE = network(("a", 9000, "", "", ""))
IN_A_ROW = network(("a", 5000, "", "x y", ""), ("b", 5000, "y x", "", ""))
HEAD_ON = network(("a", 5000, "", "x y", ""), ("b", 5000, "", "y x", ""))


@pytest.mark.parametrize("end", ["end", "999.9", "999"])
@pytest.mark.parametrize("profile", ["", "p"])
def test_end_brings_back_the_speed_before(tmp_path, end, profile):
    changes = ["0 up 160", "1000 up 120", "2000 up 40", "2200 up 60", f"2300 up {end}"]
    scenario, _ = imported(tmp_path, with_changes(ONE, a=[f"{c} {profile}" for c in changes]))
    assert speeds(scenario.tracks[0]) == [
        (0, 160),
        (1000, 120),
        (2000, 40),
        (2200, 60),
        (2300, 120),
    ]


def test_a_speed_carries_over_a_connection_in_its_own_direction(tmp_path):
    a, b = ["0 up 160", "4000 up 60", "5000 down 160"], ["2000 up 160", "5000 down 160"]
    tracks = by_id(imported(tmp_path, with_changes(IN_A_ROW, a=a, b=b))[0])
    assert both_ways(tracks["a"]) == [(0, 160, 160), (4000, 60, 160)]
    assert both_ways(tracks["b"]) == [(0, 60, 160), (2000, 160, 160)]


def test_a_restriction_carries_onto_a_track_that_lies_the_other_way(tmp_path):
    a, b = ["0 up 160", "4000 up 40 slow"], ["0 up 140", "4500 down end slow"]
    tracks = by_id(imported(tmp_path, with_changes(HEAD_ON, a=a, b=b))[0])
    assert both_ways(tracks["a"]) == [(0, 160, 140), (4000, 40, 140)]
    assert both_ways(tracks["b"]) == [(0, 140, 160), (4500, 140, 40)]


def test_a_branch_does_not_slow_the_line_that_it_joins(tmp_path):
    text = network(
        ("a", 4000, "", "", node("switch", 2000, "s b incoming")), ("b", 900, "", "b s", "")
    )
    tracks = by_id(imported(tmp_path, with_changes(text, a=["0 up 160"], b=["0 up 40"]))[0])
    assert (speeds(tracks["a_2"]), speeds(tracks["b"])) == ([(0, 160)], [(0, 40)])


def test_a_change_with_no_direction_holds_both_ways(tmp_path):
    changes = ["0 up 160", "9000 down 140", "2000 both 50", "3000 up 160"]
    [track] = imported(tmp_path, with_changes(ONE, a=changes))[0].tracks
    assert both_ways(track) == [(0, 160, 140), (2000, 50, 50), (3000, 160, 140)]


def test_track_beyond_the_first_change_takes_the_adjoining_speed(tmp_path):
    scenario, notes = imported(tmp_path, with_changes(IN_A_ROW, b=["100 up 80", "900 up 160"]))
    assert both_ways(scenario.tracks[0]) == [(0, 80, 80)]
    assert "the lowest adjoining speed on 5,100 m of track with none" in notes


def test_a_gradient_carries_over_a_connection(tmp_path):
    text = edited(
        IN_A_ROW, {'<track id="a">': '<track id="a"><gradientChange pos="4000" slope="7"/>'}
    )
    assert gradients(imported(tmp_path, text)[0].tracks[1]) == [(0, 7)]


@pytest.mark.parametrize(
    ("old", "new", "joined"),
    [
        ('maxSpeed="60"', 'passable="false"', "main_2.start"),
        ('pos="2000">', 'pos="2000"><states><state disabled="true"/></states>', "main_2.start"),
        ('pos="2000"><connection ', 'pos="2000" normalPosition="left"><state status="disabled"/><connection course="left" ', "loop.start"),
    ],
)  # fmt: skip
def test_a_leg_that_cannot_be_used_is_dropped(tmp_path, old, new, joined):
    scenario, notes = imported(tmp_path, edited(LOOP, {old: new}))
    assert [points.id for points in scenario.points] == ["W2"]
    assert [ends(*join) for join in scenario.joins] == [f"main_1.end {joined}"]
    assert re.search(r"left out: .* switches.* \(1\): W1", notes)


def test_a_second_connection_to_a_track_end_is_left_out(tmp_path):
    scenario, notes = imported(tmp_path, edited(LOOP, {'id="c3" ref="c4"': 'id="c3" ref="c2"'}))
    assert [points.id for points in scenario.points] == ["W1"]
    assert "connected already (1): main_3.start to loop.start" in notes


def test_a_closed_track_is_left_out(tmp_path):
    closed = '<track id="loop" name="1"><states><state status="closed"/></states>'
    scenario, notes = imported(tmp_path, edited(LOOP, {'<track id="loop" name="1">': closed}))
    assert (list(by_id(scenario)), scenario.points) == (["main_1", "main_2", "main_3"], ())
    assert "left out: tracks that are not in use (1): loop" in notes


def test_what_lies_beyond_its_track_is_left_out_and_listed(tmp_path):
    scenario, notes = imported(tmp_path, edited(LOOP, {'pos="1800"': 'pos="7000"'}))
    assert list(signals(*scenario.tracks)) == ["F"]
    assert "left out: signals beyond their track's end (1): A" in notes


def test_balises_make_groups(tmp_path):
    balises = "".join(
        f'<balise id="b{pos}" pos="{pos}" groupID="{number}"/>'
        for pos, number in ((500, 7), (503, 7), (506, 7), (4200, ""), (4204, ""))
    )
    group = '<baliseGroup id="G"><baliseRef ref="b4200"/><baliseRef ref="b4204"/></baliseGroup>'
    scenario, _ = imported(tmp_path, edited(LOOP, {"<signals>": f"{balises}{group}<signals>"}))
    assert [
        (g.id, t.id, g.at_m, g.balises, g.nid_bg) for t in scenario.tracks for g in t.balise_groups
    ] == [("b500", "main_1", 500, 3, 7), ("G", "main_3", 1200, 2, None)]


def test_a_route_is_used_as_given(tmp_path):
    route = (
        '<route id="R" entryRef="A" exitRef="G" overlapEndRef="d" releaseSpeed="20">'
        '<switchAndPosition switchRef="W1" switchPosition="left"/></route>'
    )
    changes = {
        "</tracks>": f"</tracks>{route}",
        'maxSpeed="60"': 'course="left"',
        "</signals>": '<signal id="G" pos="3850" dir="up" type="main"/></signals>',
    }
    scenario, _ = imported(tmp_path, edited(LOOP, changes))
    assert routes(scenario)[0] == ("R", "A", "G", {"W1": "reverse", "W2": "reverse"})
    exit_signal = by_id(scenario)["main_3"].signals[-1]
    assert (exit_signal.overlap_m, exit_signal.release_kmh) == (150, 20)


STOCK = """\
<railml version="2.4"><rollingstock><vehicles>
<vehicle id="loco" length="20" speed="200" bruttoWeight="80">
 <engine><propulsion rotationMassFactor="1.2"><tractiveEffort><valueTable xValueUnit="m/s" yValueUnit="kN">
  <valueLine xValue="0"><values yValue="300"/></valueLine><valueLine xValue="50"><values yValue="120"/></valueLine>
 </valueTable></tractiveEffort></propulsion></engine>
 <vehicleBrakes><vehicleBrake regularBrakeMass="100"/></vehicleBrakes>
</vehicle>
<vehicle id="coach" length="26" speed="144" tareWeight="35" nettoWeight="5">
 <wagon rotationMassFactor="1.05"/><vehicleBrakes><vehicleBrake regularBrakeMass="60"/></vehicleBrakes>
</vehicle></vehicles>
<formations><formation id="IC"><trainOrder>
 <vehicleRef vehicleRef="loco"/><vehicleRef vehicleRef="coach" vehicleCount="3"/>
</trainOrder></formation>
<formation id="rake"><trainOrder><vehicleRef vehicleRef="coach"/></trainOrder></formation></formations>
</rollingstock></railml>
"""


def test_a_formation_adds_up(tmp_path):
    scenario, notes = imported(tmp_path, STOCK)
    [(name, stock)] = scenario.rolling_stock.items()
    assert (name, stock.length_m, stock.mass_t, stock.max_speed_kmh) == ("IC", 98, 200, 144)
    assert (stock.rotating_mass_percent, stock.brakes.percent) == (11, 140)
    assert [(point.kmh, point.kn) for point in stock.traction.effort] == [(0, 300), (144, 156)]
    assert "left out: formations with no powered vehicle (1): rake" in notes


def test_a_lines_own_trains_run_if_they_fit(tmp_path):
    fleet = STOCK[STOCK.index("<rollingstock>") :]
    scenario, _ = imported(tmp_path, edited(LOOP, {"</railml>": fleet}))
    assert {train.stock for train in scenario.trains} == {"IC"}
    long = edited(fleet, {'vehicleCount="3"': 'vehicleCount="90"'})
    scenario, notes = imported(tmp_path, edited(LOOP, {"</railml>": long}))
    assert {train.stock for train in scenario.trains} == {"emu"}
    assert "assumed: no sample train uses the rolling stock (1): IC" in notes
