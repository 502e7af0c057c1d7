"""The quick set of random railways, and each failure that the search has ever found."""

from pathlib import Path

import pytest
import yaml

from etcsim.studies.fuzzing.generator import random_scenario
from etcsim.studies.fuzzing.trial import judge

pytestmark = pytest.mark.slow

FOUND = sorted(Path(__file__).with_name("found").glob("*.yaml"))


@pytest.mark.parametrize("seed", range(25))
def test_a_random_railway_is_safe_and_its_trains_arrive(seed):
    assert judge(random_scenario(seed)) is None


@pytest.mark.parametrize("file", FOUND, ids=lambda file: file.stem)
def test_a_failure_that_was_found_stays_mended(file):
    """The comment at the head of each file says what must hold."""
    assert judge(yaml.safe_load(file.read_text())) is None
