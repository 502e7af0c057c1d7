"""A plain, step-by-step calculator of SUBSET-026 3.13, from which tests take expected figures.

It imports nothing from etcsim. Curves are stepped along the track, and all else is the formula of
its clause. Speeds are in km/h and locations in metres; inputs are spelled as in a case for
`etcsim curves`, with these additions:

    train     service_brake_feedback; kdry_rst as a list by M_NVEBCL; "special": further gamma
              models, each with "using": a list of special brakes
    national  Q_NVSBFBPERM; and "srs", which is "3.4.0" or "3.6.0"
    track     gradients_end_m, default_gradient, slippery, inactive (special brakes),
              inhibitions: [{from_m, brake, emergency, service}]

    calculator = Calculator(train, national_values, track)
    eoa = calculator.target("eoa", 3000)        # also "svl", "sr", "mrsp", "tsr", "loa"
    eoa.limits(kmh=80)["permitted"]             # the location of a limit
    eoa.permitted_kmh(front_m=2500, kmh=80)     # a displayed speed
"""

import math
from bisect import bisect_left
from functools import cached_property

NATIONAL_DEFAULTS = {
    "srs": "3.4.0",
    "Q_NVSBTSMPERM": True,
    "Q_NVINHSMICPERM": False,
    "Q_NVGUIPERM": False,
    "Q_NVSBFBPERM": False,
    "A_NVMAXREDADH1": 1.0,
    "A_NVMAXREDADH2": 0.7,
    "A_NVMAXREDADH3": 0.7,
    "M_NVAVADH": 0.0,
    "M_NVEBCL": 0.999999999,
    "M_NVKVINT": [{"from_kmh": 0, "k": 0.7}],
    "M_NVKRINT": [{"from_m": 0, "k": 0.9}],
    "M_NVKTINT": 1.1,
}
TRAIN_DEFAULTS = {
    "rotating_mass_percent": None,
    "t_traction_cut_off_s": 0,
    "traction_cut_off_command": False,
    "service_brake_command": True,
    "service_brake_feedback": False,
    "adhesion_independent_brake": False,
    "antenna_to_front_m": 0,
    "normal_service_brake": None,
    "special": [],
}
TRACK_DEFAULTS = {
    "gradients": [],
    "gradients_end_m": math.inf,
    "default_gradient": 0,
    "reduced_adhesion": [],
    "slippery": False,
    "inhibitions": [],
    "inactive": [],
}
T_WARNING, T_DRIVER, T_PRE_INDICATION = 2, 4, 7


def ramp(kmh, low_kmh, high_kmh, least, most):
    if kmh <= low_kmh:
        return least
    return min(least + (most - least) / (high_kmh - low_kmh) * (kmh - low_kmh), most)


def dv_ebi(kmh):
    return ramp(kmh, 110, 210, 7.5, 15)


def dv_sbi(kmh):
    return ramp(kmh, 110, 210, 5.5, 10)


def dv_warning(kmh):
    return ramp(kmh, 110, 140, 4, 5)


def f41(kmh):
    return 2 + max(kmh - 30, 0) * 10 / 470


def step_at(steps, key, value):
    return [step for step in steps if step is steps[0] or step[key] < value][-1]


def basic_deceleration(percent, kmh):
    """A.3.7"""
    if kmh <= 16.85 * percent**0.428:
        return 0.0075 * percent + 0.076
    if kmh <= 100:
        return -6.30e-7 * percent**3 + 6.10e-5 * percent**2 + 4.72e-3 * percent + 0.0663
    if kmh <= 120:
        return 2.73e-7 * percent**3 - 4.54e-6 * percent**2 + 5.14e-3 * percent + 0.1300
    if kmh <= 150:
        return 5.58e-8 * percent**3 - 6.76e-6 * percent**2 + 5.81e-3 * percent + 0.0479
    if kmh <= 180:
        return 3.00e-8 * percent**3 - 3.85e-6 * percent**2 + 5.52e-3 * percent + 0.0480
    return 3.23e-9 * percent**3 + 1.66e-6 * percent**2 + 5.06e-3 * percent + 0.0559


def highest_kmh(holds):
    """The highest speed, to 0.0001 km/h, for which a condition holds; 0 if there is none."""
    kmh = 0.0
    for step in (10, 1, 0.1, 0.01, 0.001, 0.0001):
        while holds(kmh + step):
            kmh += step
    return kmh


class Calculator:
    """One train on one track."""

    def __init__(self, train, national_values=None, track=None):
        self.train = TRAIN_DEFAULTS | train
        self.national = NATIONAL_DEFAULTS | (national_values or {})
        self.track = TRACK_DEFAULTS | (track or {})
        self.is_lambda = train["type"] == "lambda"
        self.has_service = self.train["service_brake_command"] and self.national["Q_NVSBTSMPERM"]
        self.has_feedback = self.train["service_brake_feedback"] and self.national["Q_NVSBFBPERM"]

    def target(self, kind, location_m, kmh=0):
        return Target(self, kind, location_m, kmh)

    def gradient(self, front_m, tsr):
        """3.13.4.1.3, 3.13.4.2.1"""
        rear_m, steps = front_m - self.train["length_m"], self.track["gradients"]
        ends = [step["from_m"] for step in steps[1:]] + [self.track["gradients_end_m"]]
        under = [
            step["gradient_permille"]
            for step, end_m in zip(steps, ends, strict=False)
            if step["from_m"] <= front_m and end_m > rear_m
        ]
        if not steps or rear_m < steps[0]["from_m"] or front_m > ends[-1]:
            under.append(self.track["default_gradient"] if tsr else 0)
        return min(under)

    def a_gradient(self, permille):
        """3.13.4.3.2"""
        rotating = self.train["rotating_mass_percent"]
        if rotating is None:
            rotating = 15 if permille > 0 else 2
        return 9.81 * permille / (1000 + 10 * rotating)

    def model(self, front_m=-math.inf, brake="emergency"):
        """3.13.5.1, 3.13.5.2"""
        off = set(self.track["inactive"])
        off |= {
            e["brake"] for e in self.track["inhibitions"] if e[brake] and e["from_m"] <= front_m
        }
        usable = [each for each in self.train["special"] if not off & set(each["using"])]
        return max(usable, key=lambda each: len(each["using"]), default=self.train)

    def kv(self, kmh):
        """3.13.6.2.1.8"""
        step = step_at(self.national["M_NVKVINT"], "from_kmh", kmh)
        if "k" in step:
            return step["k"]
        low, high = self.national["A_NVP12"], self.national["A_NVP23"]
        return ramp(self.a_ebmax, low, high, 0, 1) * (step["k_b"] - step["k_a"]) + step["k_a"]

    @cached_property
    def a_ebmax(self):
        top = int(self.train.get("max_speed_kmh") or self.track["line_speed_kmh"])
        return max(basic_deceleration(self.train["brake_percentage"], v) for v in range(top + 1))

    def a_safe(self, kmh, front_m, tsr=False):
        """3.13.6.2.1.3, 3.13.6.2.1.4"""
        train, national = self.train, self.national
        if self.is_lambda:
            kr = step_at(national["M_NVKRINT"], "from_m", train["length_m"])["k"]
            a = self.kv(kmh) * kr * basic_deceleration(train["brake_percentage"], kmh)
        else:
            step = step_at(self.model(front_m)["emergency_brake"], "from_kmh", kmh)
            kdry, kwet = step["kdry_rst"], step["kwet_rst"]
            if isinstance(kdry, list):
                kdry = kdry[round(-math.log10(1 - national["M_NVEBCL"]))]
            a = kdry * (kwet + national["M_NVAVADH"] * (1 - kwet)) * step["a_ms2"]
        if self.track["slippery"] or any(
            area["from_m"] <= front_m <= area["to_m"] + train["length_m"]
            for area in self.track["reduced_adhesion"]
        ):
            a = a if self.special_adhesion else min(a, self.a_maxredadh)
        return a + self.a_gradient(self.gradient(front_m, tsr))

    @cached_property
    def a_maxredadh(self):
        """3.13.6.2.1.6"""
        number = 3
        if self.train["brake_position"] == "passenger_p":
            active = "additional" not in self.track["inactive"]
            number = 1 if self.train["adhesion_independent_brake"] and active else 2
        return self.national[f"A_NVMAXREDADH{number}"]

    @cached_property
    def special_adhesion(self):
        """61, 62 or 63 (3.6.0, 7.5.0.1), or None."""
        code = round(self.a_maxredadh / 0.05)
        return code if self.national["srs"] == "3.6.0" and 61 <= code <= 63 else None

    def a_expected(self, kmh, front_m, tsr=False):
        """3.13.6.3.1.3"""
        if self.is_lambda:
            a = basic_deceleration(min(self.train["brake_percentage"], 135), kmh)
        else:
            a = step_at(self.model(front_m, "service")["service_brake"], "from_kmh", kmh)["a_ms2"]
        return a + self.a_gradient(self.gradient(front_m, tsr))

    def a_normal(self, kmh, front_m, tsr=False):
        """3.13.6.4.3"""
        step = step_at(self.train["normal_service_brake"], "from_kmh", kmh)
        permille = self.gradient(front_m, tsr)
        kn = step.get("kn_plus" if permille > 0 else "kn_minus", 0)
        return step["a_ms2"] + self.a_gradient(permille) - kn * permille / 1000

    def build_up_times(self, target_kmh):
        """T_brake_emergency and T_brake_service (A.3.8, A.3.9)."""
        if not self.is_lambda:
            return self.model()["t_brake_emergency_s"], self.model()["t_brake_service_s"]
        position, n = self.train["brake_position"], self.train["length_m"] / 100
        if position == "passenger_p":
            times = 2.3 + 0.17 * max(n, 4) ** 2, 3 + 1.5 * n + 0.1 * n**2
        elif n > 9:
            times = -0.4 + 1.6 * n + 0.03 * n**2, 10.5 + 0.32 * n + 0.18 * n**2
        elif position == "freight_p":
            times = 2.3 + 0.17 * max(n, 4) ** 2, 3 + 2.77 * n
        else:
            times = 12 + 0.05 * n**2, 3 + 2.77 * max(n, 4)
        kto = 1 if target_kmh == 0 else 1.16 if position == "freight_g" else 1.2
        return kto * times[0], kto * times[1]

    def trip_location_m(self, eoa_m, level, reference_m, q_locacc_m, confidence_m=0):
        """3.13.9.4.8.2"""
        antenna_m = self.train["antenna_to_front_m"] if level == 1 else 0
        predicted_m = 2 * q_locacc_m + 10 + 0.1 * (eoa_m - reference_m)
        return eoa_m + antenna_m + max(predicted_m, confidence_m)


class SteppedCurve:
    """A curve through a point, followed in steps of 5 m, or less where the deceleration changes."""

    def __init__(self, deceleration, location_m, kmh, foot_kmh):
        self.deceleration = deceleration
        self.points = [(location_m, (kmh / 3.6) ** 2)]  # (location, speed squared), foot first
        while self.points[0][1] > (foot_kmh / 3.6) ** 2 + 1e-9:
            self.points.insert(0, self._step(*self.points[0], 1, (foot_kmh / 3.6) ** 2))

    def _step(self, location_m, square, direction, least=0.0):
        a = self.deceleration(
            3.6 * math.sqrt(square) - direction * 1e-7, location_m + direction * 1e-7
        )
        if a <= 0:
            raise ValueError("the gradient cancels the brake")
        length_m = min(5.0, (square - least) / (2 * a)) if direction > 0 else 5.0
        while True:
            point = location_m + direction * length_m, square - direction * 2 * a * length_m
            if length_m < 0.001 or self.deceleration(3.6 * math.sqrt(abs(point[1])), point[0]) == a:
                return point
            length_m /= 4

    def location_m(self, kmh):
        square = (kmh / 3.6) ** 2
        while self.points[-1][1] < square:
            self.points.append(self._step(*self.points[-1], -1))
        after = bisect_left(self.points, square, key=lambda point: point[1])
        if after == 0:
            return self.points[0][0]
        (x0, s0), (x1, s1) = self.points[after - 1 : after + 1]
        return x0 + (x1 - x0) * (square - s0) / (s1 - s0)

    def kmh(self, location_m):
        while self.points[-1][0] > location_m:
            self.points.append(self._step(*self.points[-1], -1))
        after = bisect_left(self.points, -location_m, key=lambda point: -point[0])
        if after == 0:
            return 3.6 * math.sqrt(abs(self.points[0][1]))
        (x0, s0), (x1, s1) = self.points[after - 1 : after + 1]
        return 3.6 * math.sqrt(s0 + (s1 - s0) * (location_m - x0) / (x1 - x0))


class Target:
    """The limits of one target: for the EOA at the estimated front, else at the max safe front.

    The optional arguments of its methods are `acceleration` in m/s2, `under_reading` in km/h
    (by default f41), and `pressure_drop` in kPa for service brake feedback (A.3.10).
    """

    def __init__(self, calculator, kind, location_m, kmh):
        self.calculator, self.kind, self.location_m, self.kmh = calculator, kind, location_m, kmh
        tsr = kind == "tsr"
        brake = calculator.a_expected if kind == "eoa" else calculator.a_safe
        crossing = kmh + dv_ebi(kmh) if kmh else 0
        self.curve = SteppedCurve(lambda v, d: brake(v, d, tsr), location_m, crossing, kmh)
        self.gui = None
        if calculator.national["Q_NVGUIPERM"] and calculator.train["normal_service_brake"]:
            foot_m = location_m
            if kind not in ("eoa", "svl"):
                foot_m = self.permitted_at_target_speed_m(pressure_drop=None)
            self.gui = SteppedCurve(lambda v, d: calculator.a_normal(v, d, tsr), foot_m, kmh, kmh)

    def t_bs(self, pressure_drop):
        """3.13.9.3.3.3 to 3.13.9.3.3.5; a drop of None is "as if there were no feedback"."""
        time_s = self.calculator.build_up_times(self.kmh)[1]
        if self.calculator.has_feedback and pressure_drop is not None:
            time_s *= 0 if pressure_drop >= 60 else (150 - pressure_drop) / 150
            time_s = time_s if self.kind == "eoa" else max(time_s, 2)
        return time_s if self.calculator.has_service else 0

    def motion(self, kmh, acceleration=0, under_reading=None, pressure_drop=0):
        """V_bec less the speed in km/h, D_bec, and T_bs1 or T_bs2 (3.13.9.3.2)."""
        calculator, t_bs = self.calculator, self.t_bs(pressure_drop)
        if self.kind == "eoa":
            return 0, 0, t_bs
        t_be = calculator.build_up_times(self.kmh)[0]
        t_be *= calculator.national["M_NVKTINT"] if calculator.is_lambda else 1
        t_traction = calculator.train["t_traction_cut_off_s"]
        if calculator.train["traction_cut_off_command"]:
            t_traction = max(t_traction - (T_WARNING + t_bs), 0)
        t_berem = max(t_be - t_traction, 0)
        delta0 = (f41(kmh) if under_reading is None else under_reading) / 3.6
        delta0 = 0 if calculator.national["Q_NVINHSMICPERM"] else delta0
        delta1 = max(acceleration, 0) * t_traction
        delta2 = min(max(acceleration, 0), 0.4) * t_berem
        v = kmh / 3.6 + delta0
        d_bec = (v + delta1 / 2) * t_traction + (v + delta1 + delta2 / 2) * t_berem
        return 3.6 * (delta0 + delta1 + delta2), d_bec, t_bs

    def limits(self, kmh, **measured):
        """The location of each limit (3.13.9.3). The EOA has no EBI."""
        gain, d_bec, t_bs = self.motion(kmh, **measured)
        v = kmh / 3.6
        ebi = self.curve.location_m(kmh + gain) - d_bec
        sbi = ebi - v * t_bs
        permitted = sbi - v * T_DRIVER
        if self.gui:
            permitted = min(permitted, self.gui.location_m(kmh))
        t_indication = max(0.8 * self.calculator.build_up_times(self.kmh)[1], 5)
        if self.calculator.has_feedback:
            t_indication = 5
        if self.calculator.national["srs"] == "3.6.0":
            t_indication += T_DRIVER
        return {
            "ebi": math.inf if self.kind == "eoa" else ebi,
            "sbi": sbi,
            "warning": sbi - v * T_WARNING,
            "permitted": permitted,
            "indication": permitted - v * t_indication,
        }

    def permitted_kmh(self, front_m, kmh, **measured):
        """3.13.9.3.5.5 to 3.13.9.3.5.8"""
        gain, d_bec, t_bs = self.motion(kmh, **measured)
        permitted = self.curve.kmh(front_m + kmh / 3.6 * (T_DRIVER + t_bs) + d_bec) - gain
        return max(min(permitted, self.gui.kmh(front_m)) if self.gui else permitted, self.kmh)

    def sbi_kmh(self, front_m, kmh, **measured):
        """3.13.9.3.3.7, 3.13.9.3.3.8"""
        gain, d_bec, t_bs = self.motion(kmh, **measured)
        sbi = self.curve.kmh(front_m + kmh / 3.6 * t_bs + d_bec) - gain
        return sbi if self.kind == "eoa" else max(sbi, self.kmh + dv_sbi(self.kmh))

    def permitted_at_target_speed_m(self, pressure_drop=0):
        """3.13.9.3.5.10"""
        return self.limits(self.kmh, pressure_drop=pressure_drop)["sbi"] - self.kmh / 3.6 * T_DRIVER

    def pre_indication_m(self, mrsp):
        """3.13.9.5, for an MRSP of (from_m, to_m, km/h)."""
        for n, (from_m, to_m, kmh) in enumerate(mrsp):
            if kmh > self.kmh and from_m <= self.location_m:
                indication_m = self.limits(kmh, pressure_drop=None)["indication"]
                if from_m < indication_m <= to_m:
                    return indication_m - kmh / 3.6 * T_PRE_INDICATION
                if indication_m <= from_m:
                    return from_m - mrsp[n - 1][2] / 3.6 * T_PRE_INDICATION if n else -math.inf
        return math.inf

    def perturbation_m(self, mrsp):
        """3.6.0, 3.13.11.5, 3.13.11.6 and 3.13.11.9"""
        for n, (from_m, to_m, kmh) in enumerate(mrsp):
            if kmh > self.kmh and from_m <= self.location_m:
                indication_m = self.limits(kmh, pressure_drop=None)["indication"]
                if indication_m <= to_m:
                    return max(indication_m, from_m) if n or indication_m > from_m else -math.inf
        return math.inf

    def release_kmh(self, trip_m, under_reading=0):
        """The speed whose EBI is at the trip location (3.13.9.4.8.2)."""

        def holds(kmh):
            return self.limits(kmh, under_reading=max(f41(kmh), under_reading))["ebi"] >= trip_m

        return max(highest_kmh(holds), self.kmh)


def solve(case, speeds_kmh):
    """A case of `etcsim curves`: its limits at each speed, and its points."""
    track, aim, odometry = dict(case["track"]), case["target"], case["odometry"]
    track["gradients"] = [track["gradients"][0] | {"from_m": -math.inf}, *track["gradients"][1:]]
    calculator = Calculator(case["train"], case["national_values"], track)
    end_m, inaccuracy_m = aim["location_m"], odometry["position_inaccuracy_m"]
    if aim["type"] == "eoa_svl":
        targets = [calculator.target("eoa", end_m), calculator.target("svl", aim["svl_location_m"])]
    else:
        targets = [calculator.target("mrsp", end_m, aim["speed_kmh"])]

    def in_rear(target, location_m):
        return end_m - location_m + (0 if target.kind == "eoa" else inaccuracy_m)

    rows = []
    for kmh in speeds_kmh:
        row = {"speed_kmh": kmh}
        for target in targets:
            limits = target.limits(kmh, acceleration=odometry["acceleration_ms2"])
            curve, sbi = ("sbd_m", "sbi1_m") if target.kind == "eoa" else ("ebd_m", "sbi2_m")
            row |= {
                curve: end_m - target.curve.location_m(kmh),
                sbi: in_rear(target, limits["sbi"]),
            }
            for name, location_m in limits.items():
                row[f"{name}_m"] = max(in_rear(target, location_m), row.get(f"{name}_m", -math.inf))
        rows.append(row)

    mrsp = [(-math.inf, math.inf, track["line_speed_kmh"])]
    points = {"pre_indication_m": max(in_rear(t, t.pre_indication_m(mrsp)) for t in targets)}
    times = calculator.build_up_times(aim["speed_kmh"])
    points["t_brake_emergency_s"], points["t_brake_service_s"] = times
    if aim["type"] == "eoa_svl":
        release = aim["release_speed_kmh"]
        if release == "on_board":
            reference = odometry["reference_balise_m"], odometry["q_locacc_m"]
            trip_m = calculator.trip_location_m(end_m, aim["level"], *reference)
            release = targets[1].release_kmh(trip_m)
        release = points["release_speed_kmh"] = min(release, track["line_speed_kmh"])
        points["start_rsm_m"] = max(in_rear(t, t.limits(release)["sbi"]) for t in targets)
    else:
        location_m = targets[0].permitted_at_target_speed_m()
        points["permitted_at_target_speed_m"] = in_rear(targets[0], location_m)
    return rows, points
