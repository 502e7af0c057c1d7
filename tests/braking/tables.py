"""SUBSET-026 3.13.10 row by row, on the calculator's figures: every target, in every cycle."""

import math
from itertools import pairwise

from tests.braking.calculator import dv_ebi, dv_sbi, dv_warning
from tests.braking.situations import reference_m

NORMAL, INDICATION, OVERSPEED, WARNING, INTERVENTION = range(5)


def plain_mrsp(situation):
    """Elements of (from_m, to_m, km/h), and the locations at which a TSR begins one."""
    length_m = situation.train["length_m"]
    limits = [(a, b + length_m * delay, v, tsr) for a, b, v, tsr, delay in situation.restrictions]
    elements, temporary = [], set()
    for from_m, to_m in pairwise(sorted({m for limit in limits for m in limit[:2]})):
        here = [(v, not tsr) for a, b, v, tsr in limits if a <= from_m < b]
        kmh, permanent = min([*here, (situation.train["max_speed_kmh"], True)])
        if elements and elements[-1][2] == kmh:
            elements[-1] = (elements[-1][0], to_m, kmh)
        else:
            elements.append((from_m, to_m, kmh))
            temporary |= set() if permanent else {from_m}
    return elements, temporary


class Tables:
    """After `cycle`, its attributes say what a correct on-board commands and displays."""

    def __init__(self, situation, confidence_m, under_reading):
        self.train, self.national = situation.train, situation.national
        self.calculator = calculator = situation.calculator()
        self.under_reading = under_reading
        self.mrsp, temporary = plain_mrsp(situation)
        self.targets = [
            calculator.target("tsr" if from_m in temporary else "mrsp", from_m, kmh)
            for (_, _, before), (from_m, _, kmh) in pairwise(self.mrsp)
            if kmh < before
        ]
        end = situation.end
        self.targets.append(calculator.target(end["kind"], end["location_m"], end["kmh"]))
        self.ends, self.release = [], None
        if end["kind"] == "eoa":
            self.targets.append(calculator.target("svl", end["svl_m"]))
            self.ends = self.targets[-2:]
            if end["release"] is not None:
                self._find_release_speed(situation, confidence_m)
        self.targets.sort(key=lambda target: target.location_m)
        self.pre_indication = {each: each.pre_indication_m(self.mrsp) for each in self.targets}
        self.type, self.status, self.displayed = "CSM", NORMAL, None
        self.cut_off = self.service = self.emergency = self.substitute = False
        self.drop, self.started, self.locked, self.indicated = 0, False, False, False
        self.last_permitted = self.last_distance = math.inf
        self.indication_m = self.time_to_indication_s = None

    def _find_release_speed(self, situation, confidence_m):
        end = situation.end
        trip_m = self.calculator.trip_location_m(
            end["location_m"], end["level"], reference_m(situation), 5, confidence_m
        )
        self.release_targets = list(self.ends)
        self.release = self.national["V_NVREL"] if end["release"] == "national" else end["release"]
        if end["release"] == "on_board":
            self.release_targets += [
                each for each in self.targets[:-2] if trip_m <= each.location_m <= end["svl_m"]
            ]
            self.release = min(
                each.release_kmh(trip_m, self.under_reading) for each in self.release_targets[1:]
            )
        start_m = min(each.limits(self.release)["sbi"] for each in self.release_targets)
        self.release = min(self.release, self._lowest_kmh(start_m, trip_m))

    def _lowest_kmh(self, from_m, to_m):
        return min(kmh for a, b, kmh in self.mrsp if a <= to_m and b > from_m)

    def front(self, target):
        return self.estimated_m if target.kind == "eoa" else self.max_safe_m

    def cycle(self, estimated_m, max_safe_m, min_safe_m, kmh, acceleration, pressure_drop):
        self.estimated_m, self.max_safe_m, self.kmh = estimated_m, max_safe_m, kmh
        self.ceiling = self._lowest_kmh(min_safe_m, max_safe_m)
        passed = [
            t for t in self.targets if t.kind in ("mrsp", "tsr") and t.location_m <= max_safe_m
        ]
        self.targets = [each for each in self.targets if each not in passed]
        before, self.type = self.type, self._next_type(updated=bool(passed))
        self._feed_back(pressure_drop, reset=bool(passed) or self.type != "TSM")
        self.measured = {
            "acceleration": acceleration,
            "under_reading": self.under_reading,
            "pressure_drop": self.drop,
        }
        self.sbi = self.target_kmh = self.distance_m = self.shown_release = None
        if self.type != "TSM":
            self.cut_off, self.indicated, self.displayed = False, False, None
        if self.type == "CSM":
            self._ceiling_monitoring()
        elif self.type == "TSM":
            self._target_monitoring(updated=bool(passed))
        else:
            self._release_monitoring(before)

    def _next_type(self, updated):
        """Table 16"""
        if self.release is not None and any(
            self.front(each) > each.limits(self.release, pressure_drop=self.drop)["sbi"]
            for each in self.release_targets
        ):
            return "RSM"
        if self.type != "CSM" and not updated:
            return self.type
        due = any(self.front(each) > self.pre_indication[each] for each in self.targets)
        return "TSM" if due else "CSM"

    def _feed_back(self, pressure_drop, reset):
        """A.3.10.4, with a constant reference pressure."""
        if reset:
            self.started = self.locked = False
        if self.type == "TSM" and self.calculator.has_feedback and (self.started or self.indicated):
            self.started = self.started or pressure_drop >= 30
            self.locked = self.locked or pressure_drop >= 60
        self.drop = 60 if self.locked else pressure_drop if self.started else 0

    def _trigger(self, status, command=None):
        self.status = max(self.status, status)
        if command == "TCO":
            self.cut_off = self.train["traction_cut_off_command"]
        elif command == "EB":
            self.emergency = True
        elif command == "SB":
            allowed = self.type == "CSM" or self.national["Q_NVSBTSMPERM"]
            if self.train["service_brake_command"] and allowed:
                self.service = True
            else:
                self.substitute = True

    def _revoke(self, status):
        self.cut_off = self.service = self.substitute = False
        if self.kmh == 0 or self.national["Q_NVEMRRLS"]:
            self.emergency = False
        self.status = INTERVENTION if self.emergency else status

    def _ceiling_monitoring(self):
        """Tables 5 to 7"""
        v, m = self.kmh, self.ceiling
        if v <= m:
            self._revoke(NORMAL)
        for margin, status, command in (
            (0, OVERSPEED, None),
            (dv_warning(m), WARNING, None),
            (dv_sbi(m), INTERVENTION, "SB"),
            (dv_ebi(m), INTERVENTION, "EB"),
        ):
            if v > m + margin:
                self._trigger(status, command)
        self.permitted = m
        self.sbi = m + dv_sbi(m) if self.status >= OVERSPEED else None

    def _floor(self, target):
        return (self.release or 0) if target in self.ends else target.kmh

    def _target_monitoring(self, updated):
        """Tables 8 to 12"""
        v, m = self.kmh, self.ceiling
        changed = self._display(self.targets, updated)
        rows, beyond = [], set()
        for target in self.targets:
            limits = target.limits(v, **self.measured)
            past = {name for name, location_m in limits.items() if self.front(target) > location_m}
            t = self._floor(target)
            w, s, e = (t + (dv(t) if target.kmh else 0) for dv in (dv_warning, dv_sbi, dv_ebi))
            beyond |= past if v > t else set()
            rows += [
                (t < v <= m and "indication" in past, INDICATION, None),  # t3
                (t < v <= m and "permitted" in past, OVERSPEED, None),  # t4
                (m < v <= m + dv_warning(m), OVERSPEED, None),  # t5, t6
                (w < v <= m + dv_warning(m) and "warning" in past, WARNING, "TCO"),  # t7
                (m + dv_warning(m) < v <= m + dv_sbi(m), WARNING, "TCO"),  # t8, t9
                (s < v <= m + dv_sbi(m) and "sbi" in past, INTERVENTION, "SB"),  # t10
                (m + dv_sbi(m) < v <= m + dv_ebi(m), INTERVENTION, "SB"),  # t11, t12
                (e < v <= m + dv_ebi(m) and "ebi" in past, INTERVENTION, "EB"),  # t13
                (v > m + dv_ebi(m), INTERVENTION, "EB"),  # t14, t15
            ]
        self.indicated = "indication" in beyond
        if v <= m and "permitted" not in beyond:  # r1 to r3
            reached = self.displayed.kmh > 0 and v <= self.displayed.kmh
            stays = self.status == INDICATION and not changed and not reached
            self._revoke(INDICATION if stays or self.indicated else NORMAL)
        for holds, status, command in rows:
            if holds:
                self._trigger(status, command)
        if self.status >= OVERSPEED:
            self.sbi = min(
                m + dv_sbi(m),
                *(
                    max(each.sbi_kmh(self.front(each), v, **self.measured), self._floor(each))
                    for each in self.targets
                ),
            )

    def _release_monitoring(self, before):
        """Tables 13 to 15"""
        if before == "TSM" or self.kmh == 0:
            self.service = self.substitute = False
        self.emergency = self.kmh > self.release or (self.emergency and self.kmh > 0)
        braked = self.emergency or self.service or self.substitute
        self.status = INTERVENTION if braked else INDICATION
        self._display(self.ends, updated=True)

    def _display(self, targets, updated):
        """3.13.10.4.2 to 3.13.10.4.8; says whether the displayed target has changed."""
        speeds = [t.permitted_kmh(self.front(t), self.kmh, **self.measured) for t in targets]
        permitted = min(speeds)
        target = targets[speeds.index(permitted)]
        if target in self.ends:
            target = self.ends[0]
            distance_m = min(each.location_m - self.front(each) for each in self.ends)
            self.shown_release = self.release
        else:
            distance_m = target.permitted_at_target_speed_m(self.drop) - self.max_safe_m
        changed, self.displayed = target is not self.displayed, target
        if self.started and not changed and not updated:
            permitted = min(permitted, self.last_permitted)
            distance_m = min(distance_m, self.last_distance)
        self.last_permitted, self.last_distance = permitted, distance_m
        self.permitted = min(permitted, self.ceiling)
        self.target_kmh, self.distance_m = target.kmh, max(distance_m, 0)
        return changed
