"""What the bench sees on each interface, under the keys that a case uses for it."""

from collections.abc import Iterable, Mapping

from etcsim.baselines import Baseline
from etcsim.conformance.cases.values import NOTHING, Seen, Wanted, shown
from etcsim.conformance.laboratory.figures import displayed_figures
from etcsim.conformance.laboratory.rig import Rig
from etcsim.juridical import inspect_record
from etcsim.juridical.inspection import inspect_in_file
from etcsim.language.inspection import inspect_message
from etcsim.language.states import Version
from etcsim.ports import Display, OnboardUnit, TrainCommands
from etcsim.units import KMH

View = dict[str, list[Seen]]
"""Every value that each key has. A display can show several texts, and a variable can recur."""


def dmi_view(dmi: Display) -> View:
    figures, supervision = displayed_figures(dmi), dmi.supervision

    def figure(value: float | None, unit: float = KMH) -> list[Seen]:
        return [NOTHING if value is None else value / unit]

    return {
        "mode": [dmi.mode.name],
        "level": [NOTHING if dmi.level is None else f"L{dmi.level.label}"],
        "monitoring": [supervision.monitoring.name.lower() if dmi.supervised else NOTHING],
        "status": [supervision.status.name.lower() if dmi.supervised else NOTHING],
        "permitted_kmh": figure(figures.permitted_speed_ms),
        "intervention_kmh": figure(figures.intervention_speed_ms),
        "target_kmh": figure(figures.target_speed_ms),
        "target_m": figure(figures.target_distance_m, 1),
        "release_kmh": figure(figures.release_speed_ms),
        "time_to_indication_s": figure(figures.time_to_indication_s, 1),
        "text": [text.text for text in dmi.texts] or [NOTHING],
        "prompt": [dmi.prompt.name.lower()],
        "acknowledgement": [dmi.acknowledgement.name.lower() if dmi.acknowledgement else NOTHING],
        "radio": [dmi.radio.name.lower()],
        "slippery_rail": _flag(dmi.slippery_rail),
        "override": _flag(dmi.override),
        "symbol": [symbol.name for symbol in sorted(dmi.symbols or ())] or [NOTHING],
    }


def unreported(unit: OnboardUnit) -> set[str]:
    """The keys of `dmi_view` of which this unit's interface tells nothing."""
    told = {
        "symbol": unit.display.symbols is not None,
        "time_to_indication_s": getattr(unit, "tells_time_to_indication", True),
    }
    return {key for key, is_told in told.items() if not is_told}


def state_view(rig: Rig) -> View:
    """The operated version is in the header of each record (SUBSET-027 4.2.3, 4.3.1.1)."""
    version = NOTHING
    if rig.jru_tape:
        version = str(Version(*divmod(inspect_in_file(rig.jru_tape[-1].bits)["M_VERSION"], 16)))
    return {
        "connection": ["up" if rig.rbc.connected else NOTHING],
        "session": ["established" if rig.rbc.in_session else NOTHING],
        "version": [version],
    }


def tiu_view(tiu: TrainCommands) -> View:
    return {
        "service_brake": _flag(tiu.service_brake),
        "emergency_brake": _flag(tiu.emergency_brake),
        "traction_cut_off": _flag(tiu.traction_cut_off),
    }


def _flag(on: bool) -> list[Seen]:
    return [str(on).lower()]


def record_view(bits: bytes, baseline: Baseline) -> View:
    (_, number), *rest = inspect_record(bits, baseline=baseline).fields
    return _variables([("NID_MESSAGE_JRU", number), *rest])


def message_view(bits: bytes) -> View:
    return _variables(inspect_message(bits).fields)


def _variables(fields: Iterable[tuple[str, int]]) -> View:
    view: View = {}
    for name, raw in fields:
        if name == "L_TEXT":
            view.setdefault("X_TEXT", []).append("")
        if name == "X_TEXT":
            view[name][-1] = f"{view[name][-1]}{chr(raw)}"
        else:
            view.setdefault(name, []).append(raw)
    return view


def misses(wanted: Mapping[str, Wanted], view: View) -> int:
    """How many of the wanted values are not in the view."""
    return sum(not any(map(value.accepts, view.get(key, ()))) for key, value in wanted.items())


def describe_wanted(wanted: Mapping[str, Wanted]) -> str:
    return ", ".join(f"{key} {value}" for key, value in wanted.items())


def describe_seen(wanted: Mapping[str, Wanted], view: View) -> str:
    return ", ".join(
        f"{key} {' and '.join(map(shown, view.get(key, [NOTHING])))}" for key in wanted
    )
