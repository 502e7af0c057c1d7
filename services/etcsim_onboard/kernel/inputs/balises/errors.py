"""What follows an error with a balise group (SUBSET-026 3.16.2.6, 3.16.2.7, 3.16.4)."""

from collections.abc import Callable

from etcsim.language.packets import OnboardError
from etcsim.language.states import GroupId, Reaction
from etcsim_onboard.kernel.inputs.radio.reports import Reports
from etcsim_onboard.kernel.state.brakes import BrakeDemands, BrakeRelease, Demand, Reason
from etcsim_onboard.kernel.state.journal import Journal
from etcsim_onboard.kernel.state.juridical_log import JuridicalLog
from etcsim_onboard.kernel.state.modes import Modes
from etcsim_onboard.kernel.state.system_messages import SystemMessage, SystemMessages


class BaliseErrors:
    def __init__(
        self,
        modes: Modes,
        brakes: BrakeDemands,
        end_authority_here: Callable[[str, str], None],
        reports: Reports,
        messages: SystemMessages,
        journal: Journal,
        log: JuridicalLog,
    ) -> None:
        self._modes = modes
        self._brakes = brakes
        self._end_authority_here = end_authority_here
        self._reports = reports
        self._messages = messages
        self._journal = journal
        self._log = log

    def react(
        self,
        group: GroupId | None,
        error: OnboardError,
        reaction: Reaction,
        cause: str,
        clause: str,
        trip_condition: int = 17,
    ) -> None:
        name = "an unknown balise group" if group is None else f"balise group {group}"
        self._journal.reject(name, cause, clause)
        self._log.balise_error(group, error)
        self._reports.report_error(error)
        cause = f"{name}: {cause}"
        if reaction is Reaction.TRIP:
            self._modes.hold(trip_condition, cause)
        elif reaction is Reaction.SERVICE_BRAKE:

            def at_standstill() -> None:
                self._end_authority_here(cause, clause)
                self._messages.flash(SystemMessage.BALISE_READ_ERROR)

            demand = Demand(cause, clause, BrakeRelease.AT_STANDSTILL, then=at_standstill)
            self._brakes.demand(Reason.BALISE_ERROR, demand)
            self._messages.flash(SystemMessage.BALISE_READ_ERROR)
