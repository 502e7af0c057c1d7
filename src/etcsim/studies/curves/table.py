"""The figures of a case as text."""

from etcsim.studies.curves.figures import Figures

_COLUMNS = {
    "speed_kmh": "km/h",
    "ebd_m": "EBD",
    "sbd_m": "SBD",
    "gui_m": "GUI",
    "ebi_m": "EBI",
    "sbi1_m": "SBI1",
    "sbi2_m": "SBI2",
    "warning_m": "W",
    "permitted_m": "P",
    "indication_m": "I",
}
_POINTS = {
    "pre_indication_m": "Pre-indication location: {:.1f} m",
    "perturbation_m": "Perturbation location: {:.1f} m",
    "start_rsm_m": "Start of release speed monitoring: {:.1f} m",
    "release_speed_kmh": "Release speed: {:.1f} km/h",
    "permitted_at_target_speed_m": "Permitted limit at the target speed: {:.1f} m",
    "t_brake_emergency_s": "Emergency brake build-up time: {:.2f} s",
    "t_brake_service_s": "Service brake build-up time: {:.2f} s",
}


def table(limits: list[Figures], points: Figures) -> str:
    keys = [key for key in _COLUMNS if any(key in row for row in limits)]
    lines = ["Metres in rear of the target; negative is beyond it.", ""]
    lines.append("".join(f"{_COLUMNS[key]:>9}" for key in keys))
    for row in limits:
        lines.append("".join(f" {row[key]:z8.1f}" if key in row else f"{'-':>9}" for key in keys))
    lines.append("")
    lines += [_POINTS[key].format(value) for key, value in points.items()]
    return "\n".join(lines)
