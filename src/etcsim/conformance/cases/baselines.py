"""A value that differs between the issues of the SRS, written `{3.4.0: 2, 3.6.0: 1}`."""

import re
from typing import Any, Final

from etcsim.baselines import BASELINES, Baseline
from etcsim.scenario.problems import KeyPath, Problem

_ISSUE: Final = re.compile(r"\d+\.\d+\.\d+", re.ASCII)


def choose(data: Any, baseline: Baseline, problems: list[Problem], path: KeyPath = ()) -> Any:
    """The data, with this baseline's value wherever there is one for each."""
    if isinstance(data, list):
        return [choose(each, baseline, problems, (*path, at)) for at, each in enumerate(data)]
    if not isinstance(data, dict):
        return data
    if not any(_ISSUE.fullmatch(str(key)) for key in data):
        return {key: choose(each, baseline, problems, (*path, key)) for key, each in data.items()}
    if unknown := [str(key) for key in data if key not in BASELINES]:
        cause = f'"{unknown[0][:40]}" is no baseline; expected {" and ".join(BASELINES)}'
        problems.append(Problem(path, cause))
    elif baseline.srs not in data:
        cause = f"there is no value for SRS {baseline.srs}; add one, or give another --baseline"
        problems.append(Problem(path, cause))
    return choose(data.get(baseline.srs), baseline, problems, (*path, baseline.srs))
