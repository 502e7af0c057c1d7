"""Each case fails, at the step that is meant to, on a kernel with the defect that it looks for."""

import re
from typing import NamedTuple

import pytest

from etcsim.conformance.cases.running import run_case
from tests.conformance.planting import kernel_with
from tests.conformance.shipped import CASES, cases_for_3_6_0

BRAKES, ZONES = "etcsim.braking.deceleration", "etcsim.braking.zones"
KERNEL = "etcsim_onboard.kernel"
REJECT_TEXTS = ("L0-SL", "LNTC-SN", "L1-PT")


class Defect(NamedTuple):
    case: str
    name: str
    steps: tuple[int, ...]
    """At one of which every combination must fail."""
    module: str
    old: str
    new: str
    unaffected: tuple[str, ...] = ()
    steps_in_3_6_0: tuple[int, ...] = ()
    """If they are others: that baseline displays no curve before the indication."""


# fmt: off
ROTATING = "ROTATING_MASS_MAX_PERCENT if permille > 0 else ROTATING_MASS_MIN_PERCENT"
DEFAULT_GRADIENT = "track.default_gradient_permille if for_tsr else None"
GUIDED = "self.guided = national.guidance_curve and"
FEEDBACK = "train.service_brake_feedback and national.service_brake_feedback"
DEFECTS = [
    Defect("3130233.1", "takes the least rotating mass uphill", (7, 8),
           BRAKES, ROTATING, "ROTATING_MASS_MIN_PERCENT"),
    Defect("3130233.1", "takes the greatest rotating mass downhill", (15, 16),
           BRAKES, ROTATING, "ROTATING_MASS_MAX_PERCENT"),
    Defect("3130233.2", "ignores the default gradient", (7,),
           ZONES, DEFAULT_GRADIENT, "None", steps_in_3_6_0=(8,)),
    Defect("3130233.3", "assumes a slope where there is no default gradient", (7, 8),
           ZONES, "default_permille or 0.0", "default_permille or -5.0"),
    Defect("3130233.4", "skips the length compensation", (7, 8),
           ZONES, "(start_m, end_m + length_m, permille)", "(start_m, end_m, permille)"),
    Defect("3130233.5", "leaves gradients out of the EBD", (7,),
           ZONES, "permille = self.gradients_permille[zone]",
           "permille = 0 if self.kind is CurveKind.EBD else self.gradients_permille[zone]"),
    Defect("3130233.5", "takes the least rotating mass uphill", (7, 8),
           BRAKES, ROTATING, "ROTATING_MASS_MIN_PERCENT"),
    Defect("3130233.6", "ignores the nominal rotating mass", (7, 8),
           BRAKES, "percent = self.train.rotating_mass_percent", "percent = None"),
    Defect("3130237.1", "ignores M_NVEBCL", (14, 15),
           BRAKES, "self.national.confidence_level if", "9 if"),
    Defect("3130237.1", "keeps the first M_NVEBCL", (29, 30),
           BRAKES, "self.national.confidence_level if", "0 if"),
    Defect("3130237.2", "ignores M_NVAVADH", (14, 15),
           BRAKES, "self.national.adhesion_weight *", "0 *"),
    Defect("3130237.3", "ignores A_NVMAXREDADH", (15, 16),
           BRAKES, "self.slippery_ms2 if slippery else inf", "inf"),
    Defect("3130237.3", "takes a freight train for a passenger train", (15, 16),
           BRAKES, "national.slippery_freight_ms2", "national.slippery_passenger_ms2",
           ("L1", "L2")),
    Defect("3130237.4", "always compensates the speed inaccuracy", (7, 8),
           BRAKES, "not national.inhibit_speed_inaccuracy", "True"),
    Defect("3130237.5", "ignores Kt_int", (14, 15),
           BRAKES, "self.national.correction.kt", "1.0"),
    Defect("3130237.5", "does not interpolate Kv_int", (44, 45),
           BRAKES, "share = (highest_ms2 -", "share = 0 * (highest_ms2 -"),
    Defect("3130237.6", "has no guidance curve", (8, 9),
           BRAKES, GUIDED, "self.guided = False and"),
    Defect("3130237.7", "always uses the guidance curve", (8,),
           BRAKES, GUIDED, "self.guided = True and"),
    Defect("3130237.8", "has no guidance curve", (14, 15),
           BRAKES, GUIDED, "self.guided = False and"),
    Defect("3130237.9", "always uses the guidance curve", (14,),
           BRAKES, GUIDED, "self.guided = True and"),
    Defect("3130237.10", "ignores Q_NVSBFBPERM", (8, 9, 11),
           BRAKES, FEEDBACK, "train.service_brake_feedback"),
    Defect("3130237.11", "ignores Q_NVSBFBPERM", (14,),
           BRAKES, FEEDBACK, "train.service_brake_feedback"),
    Defect("4080409.1", "does not tell the driver", (3,),
           f"{KERNEL}.inputs.balises.reception",
           "self._messages.flash(SystemMessage.TRACKSIDE_MALFUNCTION)", "pass"),
    Defect("4080409.2", "uses the rest of the default telegram", (4,),
           f"{KERNEL}.inputs.balises.group", "() if its else mine",
           "() if its else packets[position]", REJECT_TEXTS),
    Defect("4080409.3", "uses the first of the pair", (4,),
           f"{KERNEL}.inputs.balises.group", "if its and not mine:", "if its:", REJECT_TEXTS),
    Defect("9990502.1", "supervises the old limit before it has read the group", (7,),
           f"{KERNEL}.cycle", "self._position.visit(passage, odometry)",
           "self._position.advance(odometry)"),
    Defect("9990502.1", "measures from the last balise of a group", (9,),
           f"{KERNEL}.inputs.balises.group", "balise.position < self.reference.position",
           "balise.position > self.reference.position"),
]
# fmt: on


def test_every_case_has_a_defect():
    assert {defect.case for defect in DEFECTS} == set(CASES)


@pytest.mark.slow
@pytest.mark.parametrize("defect", DEFECTS, ids=lambda each: f"{each.case} {each.name}")
def test_the_case_finds_the_defect(defect):
    case, kernel = CASES[defect.case], kernel_with(defect.module, defect.old, defect.new)
    newer = cases_for_3_6_0()[defect.case], *case.combinations[-1]
    runs = [((case, *each), defect.steps) for each in case.combinations]
    for run, steps in [*runs, (newer, defect.steps_in_3_6_0 or defect.steps)]:
        verdict = run_case(*run, kernel)
        if any(f"[{combination}" in verdict.name for combination in defect.unaffected):
            assert verdict.failure is None, verdict.name
            continue
        step = re.fullmatch(r"step (\d+) \(.+\): expected .+; saw .+", verdict.failure or "")
        assert step and int(step[1]) in steps, f"{verdict.name}: {verdict.failure}"


@pytest.mark.slow
def test_a_copy_without_a_defect_passes():
    kernel = kernel_with(BRAKES, GUIDED, GUIDED)
    for case in CASES.values():
        assert run_case(case, *case.combinations[0], kernel).failure is None
