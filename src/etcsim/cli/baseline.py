"""The option --baseline, which `run`, `start`, `curves` and `conform` share."""

from enum import StrEnum
from typing import Annotated

import typer


class Issue(StrEnum):
    """The keys of `etcsim.baselines.BASELINES`, which --help need not import."""

    SRS_3_4_0 = "3.4.0"
    SRS_3_6_0 = "3.6.0"


BaselineOption = Annotated[
    Issue | None,
    typer.Option(help="The issue of the SRS that the on-board unit is built to; 3.4.0 by default."),
]
