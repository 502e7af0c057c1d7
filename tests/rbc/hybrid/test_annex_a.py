"""The nine scenarios of 16E042 Annex A, each step as its text tells it.

Every sub-section is 100 m long: VSS11 begins at 0 m, VSS21 at 200 m and VSS31 at 500 m.
"""

import csv

import pytest

from etcsim.federation.timers import Timers
from etcsim.scenario.model.equipment import HybridTimers
from etcsim_rbc.hybrid.machine import Machine
from etcsim_rbc.hybrid.states import States
from etcsim_rbc.hybrid.track import Detection, Part, Report, SubSection, Train
from etcsim_rbc.hybrid.transitions import TABLE

SETTINGS = HybridTimers(
    mute_s=1000,
    wait_integrity_s=60,
    shadow_train_s=10,
    disconnect_propagation_s=300,
    ghost_train_propagation_s=120,
    integrity_loss_propagation_s=600,
)


class Line:
    def __init__(self):
        self.sections = {n: Detection(f"TTD{n}") for n in (10, 20, 30)}
        self.parts = []
        for number in (11, 12, 21, 22, 23, 31, 32, 33):
            section = self.sections[number // 10 * 10]
            self.parts.append(SubSection(f"VSS{number}", section))
            section.parts.append(self.parts[-1])
        self.now_ms, self.timers, self.taken = 0, Timers(), []
        states = States(SETTINGS, self.timers, self._neighbours, self._changed)
        self.machine = Machine(SETTINGS, 5, self.timers, states)

    def _neighbours(self, part):
        at = self.parts.index(part)
        return [self.parts[n] for n in (at - 1, at + 1) if 0 <= n < len(self.parts)]

    def _changed(self, part, number, now_ms):
        self.taken.append(f"{part.name[3:]}#{number}")

    def _survey(self, from_m, to_m):
        every = [Part(100 * n, 100 * n + 100, part) for n, part in enumerate(self.parts)]
        return [part for part in every if part.to_m > from_m and part.from_m < to_m]

    def wait(self, seconds):
        self.now_ms += 1000 * seconds
        self.timers.run_before(self.now_ms + 1)

    def detect(self, *changes):
        """10: TTD10 becomes occupied. -10: it becomes free."""
        for change in changes:
            self.machine.detect(self.sections[abs(change)], self.now_ms, occupied=change > 0)

    def authorise(self, train, to_m):
        self.machine.authorise(train, to_m, self.now_ms)

    def report(self, train, front_m, integrity="confirmed", length_m=40, rear_m=None):
        rear_m = (rear_m or front_m - length_m) if integrity == "confirmed" else None
        report = Report(front_m, front_m, 10, length_m, rear_m, integrity == "lost")
        self.machine.report(train, report, self.now_ms)

    def enter(self, to_m, front_m, length_m=40):
        """A train comes in from the left, with an authority, and runs to a place."""
        train = Train("T", self._survey, -100)
        self.authorise(train, to_m)
        if not self.sections[10].is_occupied:
            self.detect(10)
        if front_m > 200:
            self.report(train, 190, length_m=length_m)
            self.detect(20, -10)
        self.report(train, front_m, length_m=length_m)
        return train

    def start_mission(self, front_m):
        train = Train("T", self._survey, front_m - 40)
        self.machine.put_down(train, front_m, self.now_ms)
        self.report(train, front_m)
        return train

    def states(self):
        detected = {True: "occupied", False: "free"}
        return {part.name: part.state.value for part in self.parts} | {
            section.name: detected[section.is_occupied] for section in self.sections.values()
        }


# Each scenario yields, after each step, the transitions that the text names for it.


def normal_running(line):
    train = line.enter(800, 60)
    yield "11#2A"
    line.report(train, 150, "none")
    yield "12#2A"
    line.report(train, 180)
    yield "11#6A"
    line.detect(20)
    line.report(train, 250, "none")
    line.detect(-10)
    yield "21#2A 12#6A"
    line.report(train, 280)
    yield ""
    line.report(train, 350, "none")
    yield "22#2A"
    line.report(train, 460)
    yield "23#2A 21#6A 22#6A"
    line.detect(30)
    line.report(train, 550, "none")
    line.detect(-20)
    yield "31#2A 23#6A"


def splitting(line):
    train = line.enter(200, 190, length_m=80)
    yield ""
    line.report(train, 190)
    yield "12#8A"
    line.authorise(train, 800)
    line.detect(20)
    line.report(train, 260)
    yield "21#3A 12#10A"
    line.report(train, 360)
    yield "22#3A 21#10A"
    line.wait(600)
    line.report(train, 460)
    yield "23#3A 22#10A 11#1E"
    line.detect(30)
    line.report(train, 520)
    yield "31#3A"
    line.detect(-20)
    yield "21#4A 22#4A 23#9A"
    line.wait(3)
    line.report(train, 570)
    yield "31#11A"


def shadow_train(line):
    train = line.enter(200, 190, length_m=80)
    line.report(train, 190)
    line.wait(600)
    line.report(train, 190)
    yield ""
    line.authorise(train, 800)
    line.detect(20)
    line.report(train, 260)
    yield "21#3A 12#10A"
    line.wait(11)
    line.report(train, 360)
    yield "22#3A 21#10A"
    line.report(train, 460)
    line.detect(-10)
    yield "23#3A 22#10A 11#4A 12#4A"
    line.detect(30)
    yield ""
    line.report(train, 635)
    yield "31#3A 32#3A 23#10A"
    line.wait(1)
    line.report(train, 660)
    line.detect(-20)
    yield "31#10A 21#4A 22#4A 23#4A"
    line.report(train, 690)
    yield ""


def start_and_end_of_mission(line):
    line.detect(10)
    line.wait(120)
    yield ""
    train = line.start_mission(60)
    yield "11#5A"
    line.authorise(train, 400)
    line.report(train, 160)
    yield "12#5A 11#10A"
    line.detect(20)
    line.report(train, 220)
    line.detect(-10)
    line.report(train, 260)
    yield "11#4A 12#9A"
    line.report(train, 360)
    yield "22#2A 21#6A"
    yield ""
    line.machine.disconnect(train, line.now_ms, may_move=False)
    yield "22#7A"
    line.wait(300)
    yield "21#1C 23#1C"


def integrity_lost(line):
    train = line.enter(800, 190, length_m=80)
    yield ""
    line.report(train, 190, "lost", length_m=80)
    yield "12#8A"
    line.detect(20)
    line.report(train, 290, "lost", length_m=80)
    yield "21#3A 12#10A"
    line.wait(600)
    line.report(train, 360)
    yield "11#1E 22#3A 21#10A"
    line.report(train, 460)
    yield "23#3A 22#10A"
    line.detect(30)
    line.report(train, 520)
    yield "31#3A"
    line.report(train, 545)
    yield "23#10A"
    line.wait(2)
    line.detect(-20)
    yield "21#4A 22#4A 23#4A 31#11B"


def connection_lost(line):
    train = line.enter(400, 160)  # Step 1 says VSS33, and step 4 says VSS22.
    yield ""
    yield ""
    line.wait(1000)
    yield "12#7A"
    line.detect(20, -10)
    yield "21#1B 22#1B 12#4A"
    line.wait(300)
    yield "23#1C"  # The text has #1D, by a timer that 3.4.2.2.2 b has stopped.
    line.report(train, 360)
    yield "22#5A"
    line.authorise(train, 800)
    line.report(train, 460)
    yield "23#5A 22#10A"
    line.detect(30)
    line.report(train, 520)
    line.detect(-20)
    line.report(train, 560)
    yield "21#4A 22#4A 23#9A 31#11A"


def reconnection_with_release(line):
    train = line.enter(700, 260)  # Step 1 says VSS33, and step 5 says VSS32.
    yield ""
    line.report(train, 360)
    yield "22#2A 21#6A"
    yield ""
    line.wait(1000)
    yield "22#7A 23#1B"
    line.detect(30)
    yield "31#1B 32#1B"
    line.report(train, 520)
    yield "22#12A 23#12A 31#12A 22#6A 32#4B"
    line.detect(-20)
    yield "23#6A"
    line.report(train, 660)
    yield "32#2A 31#6A"


def sweeping(line):
    first = line.enter(200, 190)
    second = line.enter(100, 60)
    yield ""
    line.authorise(second, 200)
    line.report(second, 120)
    yield "11#8C 12#8C"
    line.report(second, 145)
    line.authorise(first, 300)
    line.detect(20)
    line.report(first, 220)
    yield "11#10A 21#3A"
    line.authorise(first, 900)
    line.report(first, 460)
    line.authorise(second, 400)
    line.report(second, 220)
    yield "23#3A 21#10A 22#3A 22#10A 21#5A"
    line.detect(30)
    line.report(first, 660)
    line.detect(-10)
    line.report(second, 260)
    yield "32#3A 31#3A 31#10A 23#10A 11#4A 12#9A 21#11A"
    line.detect(-30)
    line.machine.remove(first, line.now_ms, whole=True)
    line.authorise(second, 500)
    line.report(second, 460, rear_m=220)  # The figure shows the front end processed alone.
    yield "22#12B 23#12B"
    line.report(second, 460)
    yield "21#6A 22#6A"
    line.authorise(second, 800)
    line.detect(30, -20)
    yield "23#6A 31#2A"


def ghost_train(line):
    first = line.enter(900, 460)
    yield ""
    line.detect(10)
    yield "11#1A 12#1A"
    line.wait(120)
    yield "21#1F 22#1F 23#8B"
    line.detect(30)
    line.report(first, 520)
    yield "31#3A"
    line.detect(-20)
    yield "21#4A 22#4A 23#9A"
    line.wait(5)
    line.report(first, 640)
    second = line.start_mission(160)
    line.authorise(second, 600)
    yield "31#11A 32#3A 31#6A 32#11A 12#5A"
    line.detect(-30)
    line.machine.remove(first, line.now_ms, whole=True)
    line.detect(20)
    line.report(second, 220)
    line.detect(-10)
    line.report(second, 260)
    yield "32#6A 21#3A 21#11A"
    line.report(second, 360, "lost")
    yield "21#8A 21#10A"


SCENARIOS = [
    normal_running,
    splitting,
    shadow_train,
    start_and_end_of_mission,
    integrity_lost,
    connection_lost,
    reconnection_with_release,
    sweeping,
    ghost_train,
]


@pytest.mark.parametrize("number", range(1, 10))
def test_the_states_are_those_of_the_figures(number, reference):
    with (reference / "hybrid" / "scenario-states.tsv").open() as file:
        rows = [
            row for row in csv.DictReader(file, delimiter="\t") if row["scenario"] == str(number)
        ]
    line = Line()
    assert len(rows) == 8
    for row, _ in zip(rows, SCENARIOS[number - 1](line), strict=True):
        assert {"scenario": str(number), "step": row["step"]} | line.states() == row


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_the_transitions_are_those_of_the_text(scenario):
    line = Line()
    for step, named in enumerate(scenario(line), 1):
        assert set(named.split()) <= set(line.taken), f"step {step}"
        line.taken.clear()


def test_the_table_has_every_transition_of_the_paper():
    letters = "ABCDEF", "A", "A", "AB", "A", "A", "A", "ABC", "A", "AB", "AB", "AB"
    expected = {f"{n}{letter}" for n, each in enumerate(letters, 1) for letter in each}
    assert {row.number for row in TABLE} == expected | {"out"}


def test_a_train_that_falls_silent_on_an_ambiguous_sub_section_leaves_it_unknown():
    line = Line()
    train = line.enter(200, 160)
    line.report(train, 160, "lost")
    line.machine.disconnect(train, line.now_ms, may_move=True)
    assert line.taken[-1] == "12#10B"


def test_unknown_spreads_to_the_next_section_but_not_under_another_trains_authority():
    line = Line()
    first = line.enter(400, 260)
    line.enter(100, 10)
    line.machine.disconnect(first, line.now_ms, may_move=False)
    line.wait(300)
    assert {"12#1D", "23#1C"} <= set(line.taken)

    line = Line()
    first = line.enter(400, 260)
    line.enter(200, 10)
    line.machine.disconnect(first, line.now_ms, may_move=False)
    line.wait(300)
    assert line.states()["VSS12"] == "free"


@pytest.mark.parametrize(("silent_s", "state"), [(60, "occupied"), (61, "ambiguous")])
def test_a_train_counts_as_whole_until_the_wait_integrity_timer_expires(silent_s, state):
    line = Line()
    train = line.enter(200, 160)
    line.wait(silent_s)
    line.report(train, 160, "none")
    assert line.states()["VSS12"] == state


def test_integrity_that_is_confirmed_again_stops_its_propagation_timer():
    line = Line()
    train = line.enter(200, 160)
    line.report(train, 160, "lost")
    line.report(train, 160)
    line.wait(600)
    assert line.states()["VSS11"] == "free"
