"""The cases that come with etcsim, read once for all tests."""

from functools import cache

import pytest

from etcsim.baselines import SRS_3_6_0
from etcsim.conformance.cases.reading import read_cases

CASES = {case.name: case for case in read_cases([], pytest.fail)}


@cache
def cases_for_3_6_0():
    return {case.name: case for case in read_cases([], pytest.fail, SRS_3_6_0)}
