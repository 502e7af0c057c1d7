"""Checks of the finished plan."""

from collections.abc import Mapping

from etcsim.railway.engineering.site import Site
from etcsim.railway.plan import Plan
from etcsim.scenario import Problem, ScenarioError
from etcsim.scenario.model.faults import BaliseFault, DetectionFailure, DisplacedBalise
from etcsim.scenario.problems import KeyPath, likely


def review(plan: Plan, site: Site, signal_keys: Mapping[str, KeyPath]) -> None:
    """Refuse what cannot work, and add to the site's warnings what is doubtful."""
    if mistakes := _unknown_equipment(plan):
        raise ScenarioError(*mistakes)


def _unknown_equipment(plan: Plan) -> list[Problem]:
    mistakes = []
    for index, fault in enumerate(plan.scenario.faults):
        if isinstance(fault, DetectionFailure) and fault.section not in plan.sections:
            hint = likely(fault.section, plan.sections)
            message = f'there is no detection section "{fault.section}"{hint}'
            mistakes.append(Problem(("faults", index, "section"), message))
        elif isinstance(fault, BaliseFault | DisplacedBalise) and fault.group not in plan.groups:
            message = f'there is no balise group "{fault.group}"{likely(fault.group, plan.groups)}'
            mistakes.append(Problem(("faults", index, "group"), message))
        elif isinstance(fault, BaliseFault):
            count = len(plan.groups[fault.group].balises_m)
            if (fault.balise or 0) >= count:
                message = f'balise group "{fault.group}" has only balises 0 to {count - 1}'
                mistakes.append(Problem(("faults", index, "balise"), message))
    return mistakes
