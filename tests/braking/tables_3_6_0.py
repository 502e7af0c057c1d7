"""The rows of 3.13.10 that SRS 3.6.0 changes, on the calculator's figures."""

import math

from tests.braking.tables import INDICATION, Tables

T_DISP_TTI = 14


class Tables360(Tables):
    def __init__(self, situation, confidence_m, under_reading):
        super().__init__(situation, confidence_m, under_reading)
        self.once_displayed, self.locks, self.previous = [], set(), {}

    def cycle(self, estimated_m, max_safe_m, min_safe_m, kmh, acceleration, pressure_drop):
        self.estimated_m, self.max_safe_m, self.kmh = estimated_m, max_safe_m, kmh
        self.ceiling = self._lowest_kmh(min_safe_m, max_safe_m)
        count = len(self.targets)
        self.targets = [
            t for t in self.targets if t.kind not in ("mrsp", "tsr") or t.location_m > max_safe_m
        ]
        if self.displayed not in self.targets:
            self.displayed = None
        self.measured = {"acceleration": acceleration, "under_reading": self.under_reading}
        self._feed_back(pressure_drop, reset=self.type == "CSM")
        before, self.type = self.type, self._next_type(updated=len(self.targets) < count)
        self.sbi = self.target_kmh = self.distance_m = self.shown_release = None
        self.indication_m = self.time_to_indication_s = None
        if self.type != "TSM":
            self.cut_off = False
        if self.type == "CSM":
            self._feed_back(0, reset=True)
            self.once_displayed = []
            self._ceiling_monitoring()
            self._look_ahead()
            return
        if self.type == "TSM":
            self._target_monitoring(updated=False)
            self.status = max(self.status, INDICATION)  # 3.13.10.4.17
        else:
            self._release_monitoring(before)
        self._hold_locked_figures()

    def _feed_back(self, pressure_drop, reset):
        """A.3.10.4"""
        earlier = self.drop
        if reset:
            self.started = self.locked = False
        elif self.calculator.has_feedback:
            self.started = self.started or pressure_drop >= 30
            self.locked = self.locked or pressure_drop >= 60
        self.drop = 60 if self.locked else pressure_drop if self.started else 0
        self.measured["pressure_drop"] = self.drop
        if self.drop > earlier and self.calculator.has_service:
            self.locks = {"permitted", "sbi", "distance_m"}

    def _hold_locked_figures(self):
        for name in ("permitted", "sbi", "distance_m"):
            figure, shown = getattr(self, name), self.previous.get(name)
            if name in self.locks and figure is not None:
                if shown is None or figure < shown:
                    self.locks.remove(name)
                else:
                    setattr(self, name, shown)
            self.previous[name] = getattr(self, name)

    def _to_indication_m(self, target):
        """3.13.10.3.8"""
        if target in self.ends and self.kmh < (self.release or 0):
            return min(
                each.limits(self.release, pressure_drop=self.drop)["sbi"] - self.front(each)
                for each in self.release_targets
            )
        if target.kmh > self.kmh:
            return math.inf
        return target.limits(self.kmh, **self.measured)["indication"] - self.front(target)

    def _concerned(self):
        return [each for each in self.targets if self._to_indication_m(each) < 0]

    def _next_type(self, updated):
        """Table 16"""
        if self.release is not None and any(
            self.front(each) > each.limits(self.release, pressure_drop=self.drop)["sbi"]
            for each in self.release_targets
        ):
            return "RSM"
        if self._concerned() and (updated or self.type == "CSM"):
            return "TSM"
        return "CSM" if self.displayed is None else self.type

    def _look_ahead(self):
        """3.13.10.3.8 to 3.13.10.3.10"""
        first = min(self.targets, key=self._to_indication_m)
        if self._to_indication_m(first) == math.inf:
            return
        self.indication_m = max(self._to_indication_m(first), 0)
        if self.calculator.special_adhesion == 61:
            self._show(first)
        elif self.calculator.special_adhesion == 62 and self.kmh:
            time_s = self.indication_m / (self.kmh / 3.6)
            self.time_to_indication_s = time_s if time_s < T_DISP_TTI else None

    def _permitted(self, target):
        return target.permitted_kmh(self.front(target), self.kmh, **self.measured)

    def _most_relevant(self):
        """3.13.10.4.2"""
        concerned = self._concerned()
        chosen = min(concerned, key=self._permitted, default=None)
        while lower := [each for each in concerned if each.kmh < chosen.kmh]:
            at = {t: t.limits(chosen.kmh, pressure_drop=self.drop)["indication"] for t in lower}
            if min(at.values()) >= chosen.permitted_at_target_speed_m(self.drop):
                break
            chosen = min(at, key=at.get)
        return self.ends[0] if chosen in self.ends else chosen

    def _display(self, targets, updated):
        """3.13.10.4.3, 3.13.10.4.5, 3.13.10.4.6"""
        target = self.ends[0] if self.type == "RSM" else self._most_relevant()
        is_new = target is not None and target not in self.once_displayed
        if (
            is_new or self.displayed is None or self.type == "RSM"
        ) and target is not self.displayed:
            self.displayed, self.locks = target, set()
            self.once_displayed.append(target)
        self.permitted = min(self.ceiling, *map(self._permitted, self.targets))
        self._show(self.displayed)
        if self.displayed in self.ends:
            self.shown_release = self.release
        return False

    def _show(self, target):
        """3.13.10.4.7, 3.13.10.4.8"""
        if target in self.ends:
            distance_m = min(each.location_m - self.front(each) for each in self.ends)
        else:
            distance_m = target.permitted_at_target_speed_m(self.drop) - self.max_safe_m
        self.target_kmh, self.distance_m = target.kmh, max(distance_m, 0)
