"""What follows an error with a balise group (SUBSET-026 3.16.2.6, 3.16.2.7, 3.16.4)."""

from etcsim.language.packets import OnboardError
from etcsim.language.states import GroupId, Reaction
from etcsim_onboard.kernel.brakes import Brakes, Demand, Reason, Release
from etcsim_onboard.kernel.journal import Journal
from etcsim_onboard.kernel.juridical.log import JuridicalLog
from etcsim_onboard.kernel.modes import Modes
from etcsim_onboard.kernel.radio.reports import Reports
from etcsim_onboard.kernel.stored.authority import MovementAuthority
from etcsim_onboard.kernel.system_messages import SystemMessage, SystemMessages


class BaliseErrors:
    def __init__(
        self,
        modes: Modes,
        brakes: Brakes,
        authority: MovementAuthority,
        reports: Reports,
        messages: SystemMessages,
        journal: Journal,
        log: JuridicalLog,
    ) -> None:
        self._modes = modes
        self._brakes = brakes
        self._authority = authority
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
                self._authority.end_here(cause, clause)
                self._messages.flash(SystemMessage.BALISE_READ_ERROR)

            demand = Demand(cause, clause, Release.AT_STANDSTILL, then=at_standstill)
            self._brakes.demand(Reason.BALISE_ERROR, demand)
            self._messages.flash(SystemMessage.BALISE_READ_ERROR)
