"""Who speaks to whom, under which address, and how long that takes at least."""

from collections.abc import Mapping
from typing import Final

ONBOARD: Final = "onboard"
RBC: Final = "rbc"
LEU: Final = "leu"
INTERLOCKING: Final = "interlocking"
RECORDER: Final = "recorder"
SERVICES: Final = (ONBOARD, RBC, LEU, INTERLOCKING, RECORDER)

Latencies = Mapping[tuple[str, str], int]
"""The least latency in ms of each link, by (sending service, receiving service): its lookahead."""


def address(service: str, name: str) -> str:
    """The address of one train or RBC."""
    return f"{service}/{name}"


def service_of(entity: str) -> str:
    """The service that an address belongs to."""
    return entity.partition("/")[0]


def name_of(entity: str) -> str:
    """The name that users know an entity by: "IC1" for "onboard/IC1", "leu" for "leu"."""
    service, _, name = entity.partition("/")
    return name or service


def link_latencies(
    *, radio_ms: int = 500, detection_ms: int = 500, leu_ms: int = 500, rbc_ms: int = 500
) -> Latencies:
    """Every link of a run. Records reach the recorder at the time of what they record."""
    return {
        (ONBOARD, RBC): radio_ms,
        (RBC, ONBOARD): radio_ms,
        (ONBOARD, INTERLOCKING): detection_ms,
        (INTERLOCKING, ONBOARD): detection_ms,
        (INTERLOCKING, INTERLOCKING): detection_ms,
        (INTERLOCKING, LEU): leu_ms,
        (LEU, ONBOARD): leu_ms,
        (INTERLOCKING, RBC): rbc_ms,
        (RBC, INTERLOCKING): rbc_ms,
        (RBC, RBC): rbc_ms,
        **{(service, RECORDER): 0 for service in (ONBOARD, RBC, LEU, INTERLOCKING)},
    }
