"""A scenario's national values, in SI units, as packet 3 carries them."""

from functools import lru_cache

from etcsim.language.national import NationalValues
from etcsim.language.national_names import national_values_from
from etcsim.scenario.model import national


@lru_cache(maxsize=16)
def national_values(given: national.NationalValues) -> NationalValues:
    """SUBSET-026 A.3.2"""
    return national_values_from(given.model_dump())
