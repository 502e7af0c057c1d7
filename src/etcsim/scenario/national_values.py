"""A scenario's national values, in SI units, as packet 3 carries them."""

from functools import lru_cache

from etcsim.language.national import NationalValues
from etcsim.language.national_names import national_values_from
from etcsim.scenario.model import national
from etcsim.scenario.model.scenario import Scenario


def national_values(scenario: Scenario) -> NationalValues:
    """SUBSET-026 A.3.2"""
    return _converted(scenario.national_values)


@lru_cache(maxsize=16)
def _converted(given: national.NationalValues) -> NationalValues:
    return national_values_from(given.model_dump())
