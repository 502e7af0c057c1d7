"""The cases that come with etcsim, read once for all tests."""

import pytest

from etcsim.conformance.cases.reading import read_cases

CASES = {case.name: case for case in read_cases([], pytest.fail)}
