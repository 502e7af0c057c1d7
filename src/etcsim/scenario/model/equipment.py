"""How the line is engineered, and how its links behave."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from etcsim.language.states import Version
from etcsim.scenario.model.layout import (
    InfillDistances,
    Overlap,
    OverlapTimer,
    ReleaseSpeed,
    ThrowTime,
    TimeOut,
    UnlinkedPurpose,
)
from etcsim.scenario.model.values import Element, Extent, LevelName, Name

_Latency = Annotated[int, Field(ge=1, le=10_000)]
_Timer = Annotated[float, Field(ge=1, le=1_000_000)]


def _as_text(value: object) -> object:
    return str(value) if isinstance(value, float) else value


class HybridTimers(Element):
    """The timers of hybrid Level 3 (16E042 3.4)."""

    mute_s: _Timer | None = None
    """Left out: 30 s, or three report intervals if that is more."""
    wait_integrity_s: _Timer | None = None
    """Left out: 60 s, or three report intervals if that is more."""
    shadow_train_s: _Timer | None = None
    """Timers A and B. Left out: one report interval and 5 s."""
    disconnect_propagation_s: _Timer = 300
    ghost_train_propagation_s: _Timer = 120
    integrity_loss_propagation_s: _Timer = 600


class Engineering(Element):
    """The rules by which ETCS is laid over the line. A signal or a set of points may differ."""

    add_signals: bool = True
    """If not, no signal is added, moved or left out, and no signal's own overlap is cut short."""
    add_routes: bool = False
    """With `routes`: a signal at which none of them begins gets the engineered ones."""
    add_balise_groups: bool = True
    """If not, the line has only the groups that its tracks list."""
    overlap_m: Overlap = 100
    """From a signal to its danger point, where the layout leaves room."""
    overlap_timer_s: OverlapTimer = "none"
    """T_OL in Levels 1 and 2. `auto` allows for the length of the section before the signal."""
    danger_point_m: Overlap = 50
    """From a signal to its danger point, once the timer of its overlap has run out."""
    section_timer_s: TimeOut | None = None
    """Levels 1 and 2: T_SECTIONTIMER of each route in an authority."""
    signalled_speeds: bool = False
    """Level 1: V_MAIN is the lowest speed over the points of the signal's route."""
    stop_if_in_sr: bool = False
    """Whether every marker board has a group that orders it, and not only those at junctions."""
    list_balises_in_sr: bool = False
    """Whether an RBC lists the groups that a train may pass at the start of its mission."""
    duplicate_balises: bool = False
    """Whether the two balises of a group with little to say send the same telegram."""
    unlinked_groups: tuple[UnlinkedPurpose, ...] = ()
    """A group that has only these duties is unlinked."""
    radio_network: Annotated[int, Field(ge=0, le=999_999)] | None = None
    """NID_MN, with which trains are ordered to register before they call an RBC."""
    fallback_levels: tuple[LevelName, ...] = ()
    """In order of priority. A border offers those that are below its own level too."""
    release_kmh: ReleaseSpeed = "on_board"
    infill_m: InfillDistances = ()
    """How far in rear of each Level 1 signal its infill groups lie."""
    throw_s: ThrowTime = 6
    position_report_s: int = Field(default=5, ge=1, le=254)
    hybrid_level_3: bool = False
    sub_section_m: float = Field(default=200, ge=20, le=10_000)
    """The length of the virtual sub-sections of hybrid Level 3."""
    hybrid_timers: HybridTimers = HybridTimers()
    system_version: Annotated[Literal["2.0", "2.1"], BeforeValidator(_as_text)] = "2.0"
    """That of the balises and the RBCs."""
    nid_c: int = Field(default=1, ge=0, le=1023)
    nid_rbc: dict[Name, Annotated[int, Field(ge=0, le=16_382)]] = Field(default_factory=dict)
    """NID_RBC by the name of the RBC."""

    @property
    def version(self) -> Version:
        return Version(*map(int, self.system_version.split(".")))


class Latency(Element):
    """The least time that each kind of link takes. It is also the simulation's lookahead."""

    radio_ms: _Latency = 500
    detection_ms: _Latency = 500
    leu_ms: _Latency = 500
    rbc_ms: _Latency = 500


class RadioHole(Extent):
    """A stretch of track with no radio coverage."""


class Radio(Element):
    """The radio between trains and RBCs, on top of `latency.radio_ms`."""

    connection_s: float = Field(default=3, ge=0, le=600)
    jitter_ms: int = Field(default=100, ge=0, le=60_000)
    """A frame is delayed by up to this much more, drawn evenly."""
    bit_rate_bps: float = Field(default=4800, ge=100, le=1e9)
    loss: float = Field(default=0, ge=0, le=1)
    """The probability that a frame is lost."""
    holes: tuple[RadioHole, ...] = ()
    euroradio: bool = False
    """Whether connections go through the safety layer of SUBSET-037."""


class AirGap(Element):
    """Sends every telegram through the coding of SUBSET-036 4.3."""

    bit_error_rate: float = Field(default=0, ge=0, le=0.5)
