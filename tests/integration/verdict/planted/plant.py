"""Runs a scenario with one line of one module changed, and prints its first violation.

It is a program, since the module must be changed before anything imports it. Its argument is an
entry of defects.yaml, as JSON.
"""

import json
import sys
from importlib.abc import MetaPathFinder
from importlib.machinery import PathFinder, SourceFileLoader
from pathlib import Path
from tempfile import TemporaryDirectory


class Planter(MetaPathFinder):
    def __init__(self, module, sound, defective):
        self._module, self._sound, self._defective = module, sound, defective

    def find_spec(self, name, path, target=None):
        if name != self._module:
            return None
        spec = PathFinder.find_spec(name, path)
        text = Path(spec.origin).read_text()
        assert text.count(self._sound) == 1, (
            f"{name} has {self._sound!r} {text.count(self._sound)} times"
        )
        code = compile(text.replace(self._sound, self._defective), spec.origin, "exec")
        spec.loader = SourceFileLoader(name, spec.origin)
        spec.loader.get_code = lambda name: code
        return spec


def first_violation(scenario, level):
    from etcsim.federation.inline import InlineRun
    from etcsim.federation.roster import Roster
    from etcsim.railway.loading import load_plan
    from etcsim.recording import Recording

    def violations():
        with Recording(folder) as recording:
            return recording.events("violation")

    plan = load_plan(scenario, level=level)
    with TemporaryDirectory() as folder:
        InlineRun(Roster(plan), Path(folder), report=False, brief=True).run(
            lambda _: not violations()
        )
        return min(violations(), key=lambda it: it.t_s).detail if violations() else None


if __name__ == "__main__":
    defect = json.loads(sys.argv[1])
    sys.meta_path.insert(0, Planter(defect["module"], defect["sound"], defect["defective"]))
    print(json.dumps(first_violation(defect["scenario"], defect.get("level"))))
