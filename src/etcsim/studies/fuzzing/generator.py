"""Makes a whole scenario from a seed."""

from contextlib import suppress
from random import Random
from typing import Final

from etcsim.railway.engineering import engineer
from etcsim.railway.plan import Plan
from etcsim.scenario import Scenario, ScenarioError
from etcsim.scenario.model.scenario import FORMAT
from etcsim.studies.fuzzing.authorities import add_authorities
from etcsim.studies.fuzzing.couplings import with_couplings
from etcsim.studies.fuzzing.lineside import with_lineside
from etcsim.studies.fuzzing.mishaps import (
    random_actions,
    random_euroradio,
    random_faults,
    random_parting,
    random_radio,
)
from etcsim.studies.fuzzing.networks import Network, shape_of
from etcsim.studies.fuzzing.operations import add_rear_units, random_breakdown, with_shunting
from etcsim.studies.fuzzing.tracklaying import Data
from etcsim.studies.fuzzing.traffic import random_fleet, random_timetable

_MAX_DURATION_S: Final = 7200
"""Several times what six trains need, one after another, in Staff Responsible."""


def random_scenario(seed: int) -> Data:
    """A scenario in which ETCS can keep every train safe, and bring it to its last stop.

    The same seed always gives the same one.
    """
    random = Random(seed)
    head = {"format": FORMAT, "name": f"Random railway {seed}", "seed": seed}
    data, plan = bare_railway(random, seed)
    if random.random() < 0.25 and _is_safe_to_release_at(data, kmh := random.choice((10, 15, 25))):
        data["engineering"]["release_kmh"] = kmh
    data["radio"] = random_radio(random, plan)
    data["faults"] = random_faults(random, plan)
    data["actions"] = random_actions(random, plan)
    # A stream of its own leaves all else that a seed draws as it is without Euroradio.
    if (faults := random_euroradio(Random(f"{seed}/euroradio"), plan)) is not None:
        data["radio"]["euroradio"] = True
        data["faults"] += faults
    _mix_baselines(Random(f"{seed}/baseline"), data)
    data["faults"] += random_parting(Random(f"{seed}/parting"), plan)
    data |= with_lineside(Random(f"{seed}/lineside"), data)
    add_authorities(Random(f"{seed}/authorities"), data, plan)
    add_rear_units(Random(f"{seed}/rear units"), data)
    data["faults"] += random_breakdown(Random(f"{seed}/breakdown"), data)
    data |= with_shunting(Random(f"{seed}/shunting"), data, plan)
    data |= with_couplings(Random(f"{seed}/couplings"), data)
    return head | {key: value for key, value in data.items() if value}


def bare_railway(random: Random, seed: int) -> tuple[Data, Plan]:
    """A seed's network, settings and plain timetable. What engineering refuses is drawn afresh."""
    while True:
        with suppress(ScenarioError):
            return _railway(random, shape_of(seed)(random))


def _mix_baselines(random: Random, data: Data) -> None:
    """One railway in three has trains of SRS 3.6.0, and one in four trackside of version 2.1."""
    if random.random() < 1 / 3:
        for train in data["trains"]:
            if random.random() < 0.7:
                train["baseline"] = "3.6.0"
    if random.random() < 0.25:
        data["engineering"]["system_version"] = "2.1"


def _railway(random: Random, network: Network) -> tuple[Data, Plan]:
    data = {"max_duration_s": _MAX_DURATION_S, **network.data, **_settings(random)}
    data["rolling_stock"] = fleet = random_fleet(random)
    data["trains"] = trains = random_timetable(random, data, network)
    if len(trains) < 2:
        raise ScenarioError
    data["rolling_stock"] = {train["stock"]: fleet[train["stock"]] for train in trains}
    return data, engineer(Scenario.model_validate(data))


def _settings(random: Random) -> Data:
    def some(chance: float, **options: object) -> Data:
        return {key: value for key, value in options.items() if random.random() < chance}

    def latency_ms() -> int:
        return random.choice((200, 300, 1000))

    national_values = some(0.1, Q_NVSBTSMPERM=0, Q_NVEMRRLS=1, V_NVSTFF=random.choice((20, 30)))
    if random.random() < 0.3:
        national_values["T_NVCONTACT"] = random.choice((20, 40, 90))
        national_values["M_NVCONTACT"] = random.choice(("trip", "service_brake", "none"))
    return {
        "national_values": national_values,
        "engineering": some(
            0.3,
            overlap_m=random.choice((30, 50, 200)),
            infill_m=[random.randrange(100, 600, 50)],
            throw_s=random.choice((1, 15)),
            position_report_s=random.choice((1, 3, 10, 30)),
            hybrid_level_3=True,
        ),
        "latency": some(
            0.08,
            radio_ms=latency_ms(),
            detection_ms=latency_ms(),
            leu_ms=latency_ms(),
            rbc_ms=latency_ms(),
        ),
    }


def _is_safe_to_release_at(data: Data, kmh: int) -> bool:
    """A fixed release speed that `etcsim check` calls unsafe is the engineer's fault."""
    fixed = data | {"engineering": data["engineering"] | {"release_kmh": kmh}}
    warnings = engineer(Scenario.model_validate(fixed)).warnings
    return not any("release speed" in warning.message for warning in warnings)
