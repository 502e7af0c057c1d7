"""Fills a template, and packs its data, scripts and style into the one file."""

import gzip
from base64 import b64encode
from importlib.resources import files
from typing import Final

from jinja2 import Environment, PackageLoader, StrictUndefined
from pydantic_core import to_json

from etcsim.recording.wording import blame, couplings, shortfall

WEB: Final = files(__package__) / "web"


def render(name: str, data: object, *, is_summary: bool = False, **values: object) -> str:
    """The page `name`, whose script of the same name gets `data`.

    The values of a dict may be JSON already, as bytes. A summary recording's page has no diagrams.
    """
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(figure=_figure, clock=clock, blame=blame, shortfall=shortfall)
    environment.filters.update(couplings=couplings)
    packed = gzip.compress(_json(data), 1, mtime=0)
    return environment.get_template(f"{name}.html.j2").render(
        script="summary.js" if is_summary else f"{name}.js",
        is_summary=is_summary,
        data=b64encode(packed).decode(),
        style=(WEB / "style.css").read_text(encoding="utf-8"),
        modules={"imports": _modules()},
        **values,
    )


def clock(t_s: float) -> str:
    """HH:MM:SS, counting on past midnight."""
    minutes, seconds = divmod(abs(round(t_s)), 60)
    return f"{'-' * (round(t_s) < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _json(data: object) -> bytes:
    if isinstance(data, dict):
        pairs = (to_json(key) + b":" + _json_of(value) for key, value in data.items())
        return b"{%b}" % b",".join(pairs)
    return to_json(data)


def _json_of(value: object) -> bytes:
    return value if isinstance(value, bytes) else to_json(value)


def _figure(value: float | None, digits: int = 0) -> str:
    return "–" if value is None else f"{value:,.{digits}f}"  # noqa: RUF001


def _modules() -> dict[str, str]:
    """An import map with the modules inside it, since a file: page may not load any."""
    scripts = {file.name: file.read_bytes() for file in WEB.iterdir() if file.name.endswith(".js")}
    return {
        f"etcsim/{name}": f"data:text/javascript;base64,{b64encode(scripts[name]).decode()}"
        for name in sorted(scripts)
    }
