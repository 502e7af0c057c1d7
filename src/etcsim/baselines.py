"""What differs between the issues of the SRS that a unit can be built to.

A `Baseline` reaches a kernel through its `Configuration`. Rules ask it for a value, and never
compare issue numbers. docs/baselines.md lists every difference, with those that are left out.
"""

from dataclasses import dataclass
from typing import Final, Literal

from etcsim.language.states import VERSION_2_0, VERSION_2_1, Version

__all__ = ["BASELINES", "SRS_3_4_0", "SRS_3_6_0", "Baseline"]

BaselineName = Literal["3.4.0", "3.6.0"]


@dataclass(frozen=True, eq=False)
class Baseline:
    """One issue of SUBSET-026, with the issues of the other documents that go with it."""

    srs: BaselineName
    versions: tuple[Version, ...]
    """The system versions that a unit supports, highest first (6.4.2)."""
    operates_highest_minor: bool
    """Within one X, it operates its own highest Y, whatever the trackside sends (3.17.2.1.1)."""
    reports_versions_to: tuple[Version, ...]
    """The RBCs, by the version that they share with it, that get packet 2 and not 3 (6.6.4.1)."""
    answers_calls: bool
    """Whether an RBC can open a session (3.5.3.1)."""
    pre_indication_s: float
    """T_preindication (A.3.1). With none, target speed monitoring begins at the indication."""
    indication_extra_s: float
    """What T_indication has beyond the time for the brake (3.13.9.3.6.2)."""
    special_adhesion_values: bool
    """Whether A_NVMAXREDADH can ask for a display in place of a limit (3.13.2.3.7.7)."""
    compares_unused_counters: bool
    """Whether the message counter of a duplicate that is not used must match (3.16.2.4.7)."""
    rbc_entry_on_a_mission: bool
    """Whether the driver can choose an RBC at any standstill in Level 2 or 3 (3.18.4.3.2)."""
    keeps_lssma_order_for_handover: bool
    """Whether packet 180 from an accepting RBC waits for the border (4.8.2.1 c)."""
    override_needs_running_number: bool
    """5.8.2.1 c)"""
    shows_override_into_ntc: bool
    """5.8.3.7.2"""
    asks_ahead_in_stand_by: bool
    """Whether a level is to be acknowledged before its border in SB too (5.10.4.1.2)."""
    calls_for_ever_to_report_a_mode: bool
    """Whether a call that is only to report a mode change is tried without limit (3.5.3.7 a)."""
    aborts_opening_in_radio_hole: bool
    """Whether a radio hole ends a connection on which the session is not yet open (3.5.3.8 g)."""
    aborts_opening_on_leaving_the_level: bool
    """Whether a border to an area that still offers Level 2 or 3 ends a call (3.5.3.8 d)."""
    measures_approach_to_crossing: bool
    """Whether measured motion sets where a crossing's speed replaces the stop (3.13.9.3.5.12)."""
    changes_rbc_by_estimated_front: bool
    """Whether the stored RBC changes with that end, and not the max safe one (3.15.1.3.7)."""
    reports_errors_when_shunting: bool
    """4.5.2"""
    texts_in_non_leading: bool
    """4.5.2, 4.7.2, 4.8.4, 4.10"""
    takes_order_to_call_accepting_rbc: bool
    """Whether a balise may order a session with the RBC of a transition order (4.8.3 [14])."""
    keeps_rbc_when_unfitted: bool
    """Whether the stored RBC outlasts UN and SN (4.10)."""
    gives_conditions_to_vehicle: bool
    """Whether track conditions, platforms and the allowed current are passed on (5.20)."""

    @property
    def highest_version(self) -> Version:
        return self.versions[0]

    def operated(self, trackside: Version) -> Version:
        """The system version that a unit operates on trackside of a supported X (3.17.2)."""
        if self.operates_highest_minor:
            return next(each for each in self.versions if each.major <= max(trackside.major, 1))
        return min(trackside, self.highest_version)


_VERSIONS_1: Final = (Version(1, 1), Version(1, 0))

SRS_3_4_0: Final = Baseline(
    srs="3.4.0",
    versions=(VERSION_2_0, *_VERSIONS_1),
    operates_highest_minor=False,
    reports_versions_to=(),
    answers_calls=True,
    pre_indication_s=7.0,
    indication_extra_s=0.0,
    special_adhesion_values=False,
    compares_unused_counters=True,
    rbc_entry_on_a_mission=False,
    keeps_lssma_order_for_handover=True,
    override_needs_running_number=False,
    shows_override_into_ntc=True,
    asks_ahead_in_stand_by=True,
    calls_for_ever_to_report_a_mode=True,
    aborts_opening_in_radio_hole=False,
    aborts_opening_on_leaving_the_level=True,
    measures_approach_to_crossing=False,
    changes_rbc_by_estimated_front=False,
    reports_errors_when_shunting=True,
    texts_in_non_leading=True,
    takes_order_to_call_accepting_rbc=True,
    keeps_rbc_when_unfitted=False,
    gives_conditions_to_vehicle=False,
)
SRS_3_6_0: Final = Baseline(
    srs="3.6.0",
    versions=(VERSION_2_1, VERSION_2_0, *_VERSIONS_1),
    operates_highest_minor=True,
    reports_versions_to=(VERSION_2_1,),
    answers_calls=False,
    pre_indication_s=0.0,
    indication_extra_s=4.0,  # T_driver
    special_adhesion_values=True,
    compares_unused_counters=False,
    rbc_entry_on_a_mission=True,
    keeps_lssma_order_for_handover=False,
    override_needs_running_number=True,
    shows_override_into_ntc=False,
    asks_ahead_in_stand_by=False,
    calls_for_ever_to_report_a_mode=False,
    aborts_opening_in_radio_hole=True,
    aborts_opening_on_leaving_the_level=False,
    measures_approach_to_crossing=True,
    changes_rbc_by_estimated_front=True,
    reports_errors_when_shunting=False,
    texts_in_non_leading=False,
    takes_order_to_call_accepting_rbc=False,
    keeps_rbc_when_unfitted=True,
    gives_conditions_to_vehicle=True,
)
BASELINES: Final[dict[str, Baseline]] = {each.srs: each for each in (SRS_3_4_0, SRS_3_6_0)}
