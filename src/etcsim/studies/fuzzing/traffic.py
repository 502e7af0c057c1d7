"""Random fleets and timetables."""

from contextlib import suppress
from random import Random
from typing import Final

from etcsim.railway.engineering.directions import Directions
from etcsim.railway.engineering.journeys import Journeys
from etcsim.railway.engineering.layout import build_network
from etcsim.railway.engineering.lines import Lines
from etcsim.scenario import Scenario, ScenarioError
from etcsim.studies.fuzzing.networks import Network
from etcsim.studies.fuzzing.tracklaying import Data

_CANDIDATES: Final = 20
_STARTING_MS2: Final = (0.35, 1.0)
"""Tractive effort for each unit of mass. The least still starts a train on the steepest rise."""


def random_fleet(random: Random) -> Data:
    """One to three kinds of train: lambda and gamma, passenger and freight."""
    kinds = (_lambda_passenger, _gamma_passenger, _freight)
    fleet = {}
    for number in range(1, random.randint(1, 3) + 1):
        stock = random.choices(kinds, (3, 3, 2))[0](random)
        force_kn = round(stock["mass_t"] * random.uniform(*_STARTING_MS2))
        stock["traction"] = {"max_force_kn": force_kn, "max_power_kw": 20 * force_kn}
        stock["resistance"] = {"a_n": 10 * stock["mass_t"], "b_n_per_ms": 50, "c_n_per_ms2": 8}
        if random.random() < 0.5:
            stock["rotating_mass_percent"] = random.randint(3, 12)
        if random.random() < 0.15:
            stock["integrity_monitoring"] = False
        if random.random() < 0.1:
            stock["service_brake_command"] = False
        fleet[f"stock{number}"] = stock
    return fleet


def _passenger(random: Random, brakes: Data) -> Data:
    length_m = random.choice((25, 60, 100, 150, 200, 400))
    return {
        "length_m": length_m,
        "mass_t": 2 * length_m,
        "max_speed_kmh": random.choice((100, 120, 160, 200)),
        "brakes": brakes,
    }


def _lambda_passenger(random: Random) -> Data:
    return _passenger(random, {"model": "lambda", "percent": random.randint(100, 200)})


def _gamma_passenger(random: Random) -> Data:
    emergency_ms2 = random.uniform(0.9, 1.4)
    brakes = {
        "model": "gamma",
        "emergency": [
            {
                "from_kmh": from_kmh,
                "a_ms2": round(share * emergency_ms2, 2),
                "kdry_rst": random.choice((0.8, 0.9, 1.0)),
                "kwet_rst": random.choice((0.8, 0.9, 1.0)),
            }
            for from_kmh, share in ((0, 1.0), (100, 0.85))
        ],
        "service": [{"from_kmh": 0, "a_ms2": round(random.uniform(0.6, 0.8) * emergency_ms2, 2)}],
        "emergency_build_up_s": round(random.uniform(1, 3), 1),
        "service_build_up_s": round(random.uniform(2, 4), 1),
    }
    return _passenger(random, brakes)


def _freight(random: Random) -> Data:
    length_m = random.choice((200, 300, 400, 600))
    position = random.choice(("freight_p", "freight_g"))
    return {
        "length_m": length_m,
        "mass_t": 2 * length_m,
        "max_speed_kmh": random.choice((80, 100, 120)),
        "brakes": {"model": "lambda", "percent": random.randint(65, 110), "position": position},
    }


def random_timetable(random: Random, data: Data, network: Network) -> list[Data]:
    """Trains that can each make their stops, due close enough together to meet."""
    stops = [stop["id"] for track in data["tracks"] for stop in track.get("stops", ())]
    candidates = [
        {
            "id": f"T{number}",
            "stock": random.choice(list(data["rolling_stock"])),
            "stops": _calls(random, stops, network),
        }
        for number in range(_CANDIDATES)
    ]
    scenario = Scenario.model_validate(data | {"trains": candidates})
    lines = Lines(build_network(scenario))
    journeys = Journeys(scenario, lines, Directions(scenario.tracks, lines))
    count, possible = random.choice(network.train_counts), []
    for index, train in enumerate(candidates):
        with suppress(ScenarioError):
            journeys.missions(index)
            possible.append(train)
        if len(possible) == count:
            break
    trains: list[Data] = []
    depart_s = 0
    for number, train in enumerate(possible, 1):
        follows = trains and random.random() < 0.25
        trains.append(
            (trains[-1] if follows else train) | {"id": f"T{number}", "depart_s": depart_s}
        )
        depart_s += random.choice((0, random.randint(1, 30), random.randint(30, 120)))
    return trains


def _calls(random: Random, stops: list[str], network: Network) -> list[Data | str]:
    """Mostly what the network is built for, or from one far end to another.

    A call that lies off the way makes a train reverse.
    """
    if network.services and random.random() < 0.85:
        first, *between, last = random.choice(network.services)
        return [first, *({"stop": s, "dwell_s": random.randint(0, 40)} for s in between), last]
    first, last = random.sample(network.layer.termini if random.random() < 0.7 else stops, 2)
    if random.random() < 0.12:
        return [first, {"stop": last, "dwell_s": random.randint(0, 40)}, first]
    others = [stop for stop in stops if stop not in (first, last)]
    if others and random.random() < 0.45:
        return [first, {"stop": random.choice(others), "dwell_s": random.randint(0, 90)}, last]
    return [first, last]
