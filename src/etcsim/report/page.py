"""Fills a template, and packs its data, scripts and style into the one file."""

import gzip
import json
from base64 import b64encode
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Final

from jinja2 import Environment, PackageLoader, StrictUndefined

from etcsim.errors import ServiceError

WEB: Final = files(__package__) / "web"


def render(name: str, data: object, **values: object) -> str:
    """The page `name`, whose script of the same name gets `data`."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters["figure"] = _figure
    packed = gzip.compress(json.dumps(data, separators=(",", ":")).encode(), 3, mtime=0)
    return environment.get_template(f"{name}.html.j2").render(
        script=f"{name}.js",
        data=b64encode(packed).decode(),
        style=(WEB / "style.css").read_text(encoding="utf-8"),
        plotly=_plotly(),
        modules={"imports": _modules()},
        **values,
    )


def _figure(value: float | None, digits: int = 0) -> str:
    return "–" if value is None else f"{value:,.{digits}f}"  # noqa: RUF001


def _modules() -> dict[str, str]:
    """An import map with the modules inside it, since a file: page may not load any."""
    scripts = {file.name: file.read_bytes() for file in WEB.iterdir() if file.name.endswith(".js")}
    return {
        f"etcsim/{name}": f"data:text/javascript;base64,{b64encode(scripts[name]).decode()}"
        for name in sorted(scripts)
    }


def _plotly() -> str:
    """Only its script is wanted, and importing the package would take longer than the report."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ServiceError("the report needs the package plotly, which is not installed")
    return (Path(spec.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8")
