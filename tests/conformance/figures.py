"""Works out the braking figures of a case from its inputs, with the independent calculator.

It imports nothing from etcsim, and reads the case as plain YAML. It knows of the bench only what
docs/conformance.md says: where the train starts, and how well a balise is located.
"""

import math
from itertools import accumulate

from tests.braking.calculator import Calculator

POWER_UP_M, READY_M, ANTENNA_M, BALISE_ACCURACY_M, DEFAULT_LOCACC_M = -40, 20, 3, 1, 12
LIMITS = {
    "indication": "indication",
    "overspeed": "permitted",
    "warning": "warning",
    "intervention": "sbi",
}
FLAGS = ("Q_NVSBTSMPERM", "Q_NVINHSMICPERM", "Q_NVGUIPERM", "Q_NVSBFBPERM")
TWENTIETHS = (
    *("A_NVMAXREDADH1", "A_NVMAXREDADH2", "A_NVMAXREDADH3"),
    *("M_NVAVADH", "A_NVP12", "A_NVP23", "M_NVKTINT"),
)
KR_LENGTHS_M = (0, 25, 50, 75, 100, 150, *range(200, 2800, 100))


def applies(part, level, mode):
    only = listed(part.get("only", []))
    levels = [name for name in only if name[0] == "L" and name != "LS"]
    modes = [name for name in only if name not in levels]
    return level in (levels or [level]) and mode in (modes or [mode])


def for_srs(data, srs):
    """The case, with one value wherever it has one for each baseline."""
    if isinstance(data, dict):
        return data[srs] if srs in data else {key: for_srs(it, srs) for key, it in data.items()}
    return [for_srs(each, srs) for each in data] if isinstance(data, list) else data


def listed(value):
    return value if isinstance(value, list) else [value]


def calculator_train(train):
    brakes = train["brakes"]
    return {
        "type": brakes["model"],
        "brake_position": brakes.get("position", "passenger_p"),
        "brake_percentage": brakes.get("percent"),
        "emergency_brake": brakes.get("emergency"),
        "service_brake": brakes.get("service"),
        "t_brake_emergency_s": brakes.get("emergency_build_up_s"),
        "t_brake_service_s": brakes.get("service_build_up_s"),
        "normal_service_brake": train.get("normal_service"),
        "t_traction_cut_off_s": train.get("traction_cut_off_s", 1),
        "traction_cut_off_command": train.get("traction_cut_off_command", True),
    } | train


def calculator_national(packet):
    """SUBSET-026 7.5.1"""
    values = {name: bool(packet[name]) for name in FLAGS if name in packet}
    values |= {name: packet[name] / 20 for name in TWENTIETHS if name in packet}
    if "M_NVEBCL" in packet:
        values["M_NVEBCL"] = 1 - 10 ** -packet["M_NVEBCL"] if packet["M_NVEBCL"] else 0.5
    if packet.get("Q_NVKINT"):
        kv = packet["M_NVKVINT"]
        values["M_NVKVINT"] = [
            {"from_kmh": 5 * speed, "k_a": a / 50, "k_b": b / 50}
            for speed, a, b in zip(packet["V_NVKVINT"], kv[0::2], kv[1::2], strict=True)
        ]
        values["M_NVKRINT"] = [
            {"from_m": KR_LENGTHS_M[length], "k": k / 20}
            for length, k in zip(packet["L_NVKRINT"], packet["M_NVKRINT"], strict=True)
        ]
    return values


class Walk:
    """What one combination has been told so far, and how its train moves."""

    def __init__(self, case, level, mode, srs):
        self.level, self.mode, self.srs = level, mode, srs
        self.cycle_s = case.get("cycle_ms", 100) / 1000
        self.national, self.track, self.links = {}, {"gradients": []}, {}
        self.aims, self.ceilings_kmh = {}, {}
        self.group_m, self.accuracy_m = 0, DEFAULT_LOCACC_M
        self.front_m = READY_M
        self.ramp = READY_M, 0, 0, 1
        for start in case["start"]:
            if applies(start, level, mode):
                self.train = start.get("train") or self.train
                self.learn(start.get("packets", []))

    def take(self, step):
        """An input."""
        if drive := step.get("drive"):
            if "kmh" in drive:
                self.ramp = self.front_m, self.kmh(), drive["kmh"], drive.get("a_ms2", 1)
            self.front_m = drive.get("to_m", self.front_m)
        elif group := step.get("balises"):
            self.group_m = group["at_m"]
            self.accuracy_m = self.links.get(group["NID_BG"], DEFAULT_LOCACC_M)
            last_m = self.group_m + (len(group["telegrams"]) - 1) * group.get("spacing_m", 3)
            while self.front_m - ANTENNA_M <= last_m:
                self.front_m += max(self.kmh() / 3.6, 1) * self.cycle_s
            for telegram in group["telegrams"]:
                self.learn(telegram.get("packets", []))
        elif radio := step.get("radio"):
            self.front_m = radio.get("at_m", self.front_m)
            if "D_SR" in radio:
                self.aims["end"] = [("sr", self.front_m + radio["D_SR"])]
            self.learn(radio.get("packets", []))

    def learn(self, packets):
        for packet in packets:
            if applies(packet, self.level, self.mode):
                getattr(self, f"packet_{packet['NID_PACKET']}", lambda _: None)(packet)

    def packet_3(self, packet):
        self.national = calculator_national(packet)
        if self.mode == "SR":
            self.ceilings_kmh["mode"] = 5 * packet["V_NVSTFF"]
        if self.mode == "SR" and self.level == "L1" and "D_NVSTFF" in packet:
            self.aims["end"] = [("sr", POWER_UP_M + packet["D_NVSTFF"])]

    def packet_5(self, packet):
        accuracy_m = packet.get("Q_LOCACC", DEFAULT_LOCACC_M)
        self.links = dict.fromkeys(listed(packet["NID_BG"]), accuracy_m)

    def packet_12(self, packet):
        end_m = self.group_m + packet["L_ENDSECTION"] * 10 ** (packet.get("Q_SCALE", 1) - 1)
        self.aims["end"] = [("eoa", end_m), ("svl", end_m + packet.get("D_DP", 0))]
        if packet.get("V_LOA"):
            self.aims["end"] = [("loa", end_m, 5 * packet["V_LOA"])]

    packet_15 = packet_12

    def packet_21(self, packet):
        starts = accumulate(listed(packet["D_GRADIENT"]))
        slopes = zip(listed(packet["Q_GDIR"]), listed(packet["G_A"]), strict=True)
        new = [
            {"from_m": self.group_m + start_m, "gradient_permille": g if uphill else -g}
            for start_m, (uphill, g) in zip(starts, slopes, strict=True)
        ]
        kept = [step for step in self.track["gradients"] if step["from_m"] < new[0]["from_m"]]
        self.track["gradients"] = kept + new

    def packet_27(self, packet):
        self.ceilings_kmh["line"] = 5 * packet["V_STATIC"]

    def packet_65(self, packet):
        if packet["D_TSR"]:
            self.aims["tsr"] = [("tsr", self.group_m + packet["D_TSR"], 5 * packet["V_TSR"])]

    def packet_71(self, packet):
        from_m = self.group_m + packet["D_ADHESION"]
        self.track["reduced_adhesion"] = [{"from_m": from_m, "to_m": from_m + packet["L_ADHESION"]}]

    def packet_141(self, packet):
        self.track["default_gradient"] = packet["G_TSR"] * (1 if packet["Q_GDIR"] else -1)

    def kmh(self, front_m=None):
        from_m, from_kmh, to_kmh, a_ms2 = self.ramp
        gain = 2 * a_ms2 * ((self.front_m if front_m is None else front_m) - from_m) * 3.6**2
        if to_kmh > from_kmh:
            return min(math.sqrt(from_kmh**2 + gain), to_kmh)
        return math.sqrt(max(from_kmh**2 - gain, to_kmh**2))

    def targets(self):
        """Each with how far ahead of the estimated front end it is supervised."""
        national = self.national | {"srs": self.srs}
        calculator = Calculator(calculator_train(self.train), national, dict(self.track))
        doubt_m = self.accuracy_m + BALISE_ACCURACY_M
        return [
            (calculator.target(*aim), 0 if aim[0] == "eoa" else doubt_m)
            for aims in self.aims.values()
            for aim in aims
        ]

    def limit_m(self, status, kmh=None, targets=None):
        """Where the estimated front end is when the status comes, once the speed is steady."""
        kmh = self.ramp[2] if kmh is None else kmh
        return min(t.limits(kmh)[LIMITS[status]] - d for t, d in targets or self.targets())

    def release_m(self):
        """Where a braking train comes back within the permitted limit (Tables 10 and 11, r3)."""
        front_m, targets = self.front_m, self.targets()
        while front_m > self.limit_m("overspeed", self.kmh(front_m), targets):
            front_m += 0.05
        return front_m

    def permitted_kmh(self):
        """3.13.10.4.3. SRS 3.6.0 shows no curve before the indication (3.13.10.6.1 [1])."""
        ceiling_kmh = min(self.ceilings_kmh.values())
        if self.srs == "3.6.0" and self.front_m < self.limit_m("indication"):
            return ceiling_kmh
        curves = (t.permitted_kmh(self.front_m + d, self.kmh()) for t, d in self.targets())
        return min(ceiling_kmh, *curves)

    def sbi_kmh(self):
        return min(t.sbi_kmh(self.front_m + d, self.kmh()) for t, d in self.targets())

    def target_distance_m(self):
        """3.13.10.4.7"""
        ((target, doubt_m),) = self.targets()
        return target.permitted_at_target_speed_m() - self.front_m - doubt_m


def figures(case, level, mode, srs):
    """(index of the step, key, literal, calculated), for every figure that has a tolerance."""
    walk, status = Walk(case, level, mode, srs), None
    sources = {
        "at_m": lambda: walk.front_m,
        "permitted_kmh": walk.permitted_kmh,
        "V_PERM": walk.permitted_kmh,
        "V_SBI": walk.sbi_kmh,
        "V_TRAIN": walk.kmh,
        "D_TARGET": walk.target_distance_m,
    }
    for index, step in enumerate(case["steps"]):
        if not applies(step, level, mode):
            continue
        walk.take(step)
        if "dmi" in step and "at_m" in step:
            before, status = status, step["dmi"]["status"]
            walk.front_m = walk.release_m() if before == "intervention" else walk.limit_m(status)
        for key, value in (step | step.get("dmi", {}) | step.get("jru", {})).items():
            if isinstance(value, str) and "+-" in value:
                yield index, key, float(value.split("+-")[0]), sources[key]()
