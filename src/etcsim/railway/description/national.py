"""The packet that gives a line's national values."""

from etcsim.language.packets import NationalValuesOrder
from etcsim.language.states import Validity
from etcsim.railway.trackside import Trackside
from etcsim.scenario.national_values import national_values


def national_values_order(
    plan: Trackside, validity: Validity = Validity.BOTH
) -> NationalValuesOrder:
    """Packet 3, to apply at once and in every NID_C of the plan (SUBSET-026 3.18.2).

    It looks at every balise group, so keep the result.
    """
    countries = {plan.engineering.nid_c, *(g.nid_c for g in plan.groups.values())}
    values = national_values(plan.national_values)
    return NationalValuesOrder(values, tuple(sorted(countries)), validity=validity)
