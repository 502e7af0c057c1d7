"""Seeded random trains and lines, in the calculator's terms and as the monitor takes them."""

import math
import random
from dataclasses import dataclass

from etcsim.baselines import BASELINES
from etcsim.braking import train as data
from etcsim.braking.monitor import SpeedMonitor
from etcsim.braking.track import (
    Authority,
    BrakeInhibition,
    ReleaseSpeed,
    Restriction,
    RestrictionKind,
)
from etcsim.language.national import CorrectionFactors, NationalValues, PassengerKv
from etcsim.units import KMH
from tests.braking.calculator import Calculator

SPECIAL_BRAKES = ["regenerative", "eddy_current", "magnetic_shoe"]


@dataclass
class Situation:
    train: dict
    national: dict
    track: dict
    restrictions: list
    """(from_m, to_m, km/h, whether temporary, whether delayed by the train's length)"""
    end: dict
    """kind (eoa, loa or sr), location_m and kmh; for an EOA also svl_m, release and level."""

    def calculator(self):
        return Calculator(self.train, self.national, self.track)


def speed_steps(chance, **values):
    speeds = [0, *sorted(chance.sample(range(20, 200, 10), chance.randint(0, 3)))]
    return [{"from_kmh": kmh} | {key: draw() for key, draw in values.items()} for kmh in speeds]


def between(chance, low, high):
    return lambda: round(chance.uniform(low, high), 2)


def random_gamma_model(chance):
    return {
        "emergency_brake": speed_steps(
            chance,
            a_ms2=between(chance, 0.8, 1.5),
            kdry_rst=lambda: sorted((chance.uniform(0.7, 1) for _ in range(10)), reverse=True),
            kwet_rst=between(chance, 0.8, 1),
        ),
        "service_brake": speed_steps(chance, a_ms2=between(chance, 0.6, 1.1)),
        "t_brake_emergency_s": chance.uniform(0.5, 5),
        "t_brake_service_s": chance.uniform(1, 9),
    }


def random_train(chance):
    train = {
        "brake_position": chance.choice(["passenger_p", "passenger_p", "freight_p", "freight_g"]),
        "max_speed_kmh": chance.choice([100, 140, 160, 200]),
        "rotating_mass_percent": chance.choice([None, 4, 12]),
        "t_traction_cut_off_s": chance.choice([0, 1, 3, 7]),
        "traction_cut_off_command": chance.random() < 0.6,
        "service_brake_command": chance.random() < 0.8,
        "service_brake_feedback": chance.random() < 0.6,
        "adhesion_independent_brake": chance.random() < 0.5,
        "antenna_to_front_m": chance.choice([2, 12]),
        "normal_service_brake": speed_steps(
            chance,
            a_ms2=between(chance, 0.35, 0.7),
            kn_plus=between(chance, 0, 10),
            kn_minus=between(chance, 0, 10),
        ),
    }
    longest_m = 900 if train["brake_position"] == "passenger_p" else 1200
    train["length_m"] = chance.randrange(50, longest_m + 1, 10)
    if chance.random() < 0.5:
        return train | {"type": "lambda", "brake_percentage": chance.randint(90, 220)}
    special = [
        random_gamma_model(chance) | {"using": using}
        for using in (SPECIAL_BRAKES, SPECIAL_BRAKES[:2], ["magnetic_shoe"], ["electro_pneumatic"])
        if chance.random() < 0.5
    ]
    return train | random_gamma_model(chance) | {"type": "gamma", "special": special}


def random_national_values(chance, train):
    factor = between(chance, 0.7, 1)
    kv = (
        {"k_a": factor, "k_b": factor}
        if train["brake_position"] == "passenger_p"
        else {"k": factor}
    )
    return {
        "Q_NVSBTSMPERM": chance.random() < 0.8,
        "Q_NVINHSMICPERM": chance.random() < 0.3,
        "Q_NVGUIPERM": chance.random() < 0.4,
        "Q_NVSBFBPERM": chance.random() < 0.6,
        "Q_NVEMRRLS": chance.random() < 0.5,
        "V_NVREL": chance.choice([15, 40]),
        "A_NVMAXREDADH1": 0.8,
        "A_NVMAXREDADH2": 0.55,
        "A_NVMAXREDADH3": 0.4,
        "M_NVAVADH": chance.choice([0, 0.35, 1]),
        "M_NVEBCL": chance.choice([0.5, 0.999, 0.999999999]),
        "M_NVKVINT": speed_steps(chance, **kv),
        "A_NVP12": 0.9,
        "A_NVP23": 1.4,
        "M_NVKRINT": [{"from_m": 0, "k": 0.9}, {"from_m": 400, "k": 1.0}],
        "M_NVKTINT": chance.choice([0.9, 1.1, 1.3]),
    }


def random_track(chance):
    starts = sorted(chance.sample(range(0, 8000, 50), chance.randint(0, 8)))
    slippery_m = chance.randrange(2000, 9000, 10)
    return {
        "gradients": [{"from_m": m, "gradient_permille": chance.randint(-15, 20)} for m in starts],
        "gradients_end_m": chance.choice([8000, 20000]),
        "default_gradient": chance.choice([0, -12, 7]),
        "reduced_adhesion": chance.choice([[], [{"from_m": slippery_m, "to_m": slippery_m + 600}]]),
        "slippery": chance.random() < 0.1,
        "inactive": chance.sample([*SPECIAL_BRAKES, "electro_pneumatic", "additional"], 2)[
            : chance.randint(0, 2)
        ],
        "inhibitions": [
            {
                "from_m": chance.randrange(1000, 9000, 10),
                "brake": brake,
                "emergency": chance.random() < 0.7,
                "service": chance.random() < 0.7,
            }
            for brake in SPECIAL_BRAKES
            if chance.random() < 0.4
        ],
    }


def random_end(chance):
    kind = chance.choice(["eoa", "eoa", "eoa", "loa", "sr"])
    location_m = chance.randrange(7000, 9000, 10)
    return {
        "kind": kind,
        "location_m": location_m,
        "kmh": chance.choice([30, 60, 90]) if kind == "loa" else 0,
        "svl_m": location_m + chance.choice([0, 60, 200, 500]),
        "release": chance.choice([None, 20, 45, "national", "on_board", "on_board"]),
        "level": chance.choice([1, 2]),
    }


def random_situation(seed):
    chance = random.Random(seed)
    train, end = random_train(chance), random_end(chance)
    restrictions = [(-500, 20000, chance.choice([120, 160, 200]), False, False)]
    starts = chance.sample(range(500, 9500, 10), chance.randint(0, 7))
    if chance.random() < 0.3:
        starts.append(end["location_m"] + 150)
    for from_m in starts:
        to_m, kmh = from_m + chance.randrange(10, 1500, 10), chance.randrange(20, 160, 5)
        restrictions.append((from_m, to_m, kmh, chance.random() < 0.4, chance.random() < 0.5))
    national = random_national_values(chance, train)
    return Situation(train, national, random_track(chance), restrictions, end)


def special_brakes(names):
    return data.SpecialBrake(sum(data.SpecialBrake[name.upper()] for name in names))


def steps(rows, key):
    return tuple((row["from_kmh"] * KMH, row[key]) for row in rows)


def brake_model(model):
    return data.BrakeModel(
        tuple(
            data.EmergencyStep(e["from_kmh"] * KMH, e["a_ms2"], tuple(e["kdry_rst"]), e["kwet_rst"])
            for e in model["emergency_brake"]
        ),
        steps(model["service_brake"], "a_ms2"),
        model["t_brake_emergency_s"],
        model["t_brake_service_s"],
        special_brakes(model.get("using", [])),
    )


def braking_data(train):
    if train["type"] == "lambda":
        brakes = data.LambdaBrakes(train["brake_percentage"])
    else:
        brakes = data.GammaBrakes(tuple(map(brake_model, [train, *train["special"]])))
    normal = train["normal_service_brake"]
    return data.BrakingData(
        length_m=train["length_m"],
        max_speed_ms=train["max_speed_kmh"] * KMH,
        position=data.BrakePosition(train["brake_position"]),
        brakes=brakes,
        rotating_mass_percent=train["rotating_mass_percent"],
        traction_cut_off_s=train["t_traction_cut_off_s"],
        traction_cut_off_command=train["traction_cut_off_command"],
        service_brake_command=train["service_brake_command"],
        service_brake_feedback=train["service_brake_feedback"],
        adhesion_independent_brake=train["adhesion_independent_brake"],
        antenna_to_front_m=train["antenna_to_front_m"],
        normal_service=data.NormalService(
            (steps(normal, "a_ms2"),), (), steps(normal, "kn_plus"), steps(normal, "kn_minus")
        ),
    )


def national_values(values):
    kv = values["M_NVKVINT"]
    if "k" in kv[0]:
        by_type = {"freight_kv": steps(kv, "k")}
    else:
        both = tuple((row["from_kmh"] * KMH, row["k_a"], row["k_b"]) for row in kv)
        by_type = {"passenger_kv": PassengerKv(both, values["A_NVP12"], values["A_NVP23"])}
    kr = tuple((row["from_m"], row["k"]) for row in values["M_NVKRINT"])
    return NationalValues(
        release_speed_ms=values["V_NVREL"] * KMH,
        service_brake_to_target=values["Q_NVSBTSMPERM"],
        early_emergency_release=values["Q_NVEMRRLS"],
        guidance_curve=values["Q_NVGUIPERM"],
        service_brake_feedback=values["Q_NVSBFBPERM"],
        inhibit_speed_inaccuracy=values["Q_NVINHSMICPERM"],
        slippery_passenger_special_ms2=values["A_NVMAXREDADH1"],
        slippery_passenger_ms2=values["A_NVMAXREDADH2"],
        slippery_freight_ms2=values["A_NVMAXREDADH3"],
        adhesion_weight=values["M_NVAVADH"],
        confidence_level={0.5: 0, 0.999: 3, 0.999999999: 9}[values["M_NVEBCL"]],
        correction=CorrectionFactors(kr=kr, kt=values["M_NVKTINT"], **by_type),
    )


def reference_m(situation):
    return situation.end["location_m"] - 300


def monitor_for(situation):
    monitor = SpeedMonitor(
        braking_data(situation.train),
        national_values(situation.national),
        BASELINES[situation.national.get("srs", "3.4.0")],
    )
    track, end = situation.track, situation.end
    kinds = {True: RestrictionKind.TEMPORARY, False: RestrictionKind.STATIC}
    monitor.set_restrictions(
        Restriction(from_m, to_m, kmh * KMH, kinds[temporary], delayed)
        for from_m, to_m, kmh, temporary, delayed in situation.restrictions
    )
    gradients = [(step["from_m"], step["gradient_permille"]) for step in track["gradients"]]
    monitor.set_gradients(gradients, track.get("gradients_end_m", math.inf))
    monitor.set_default_gradient(track["default_gradient"])
    areas = [(area["from_m"], area["to_m"]) for area in track["reduced_adhesion"]]
    monitor.set_adhesion(areas, track["slippery"])
    monitor.set_active_brakes(data.SpecialBrake.ALL & ~special_brakes(track["inactive"]))
    monitor.set_inhibitions(
        BrakeInhibition(e["from_m"], special_brakes([e["brake"]]), e["emergency"], e["service"])
        for e in track["inhibitions"]
    )
    monitor.set_reference(reference_m(situation), 5)
    if end["kind"] == "sr":
        monitor.set_staff_responsible_end(end["location_m"])
    else:
        release = end["release"]
        release = ReleaseSpeed(release) if isinstance(release, str) else release and release * KMH
        monitor.set_authority(
            Authority(end["location_m"], end["svl_m"], end["kmh"] * KMH, release, end["level"] == 1)
        )
    return monitor
