"""A study's results, as `--json` prints them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Final

from etcsim.studies.variants.definition import Study, Variant
from etcsim.studies.variants.intervals import Estimate, estimate
from etcsim.studies.variants.running import Outcome, Run

PUNCTUAL_S: Final = 180
"""A train that is less late than this is punctual."""


@dataclass(frozen=True)
class RunFigures:
    """One run. If it failed, it has no figures."""

    seed: int
    failure: str | None
    lateness_s: float | None
    punctual_percent: float | None
    knock_on_s: float | None
    energy_kwh: float | None
    digest: str | None
    command: str


@dataclass(frozen=True)
class VariantFigures:
    """Means over the seeds whose runs did not fail."""

    name: str
    runs: int
    failed: int
    lateness_s: Estimate
    punctual_percent: Estimate
    knock_on_s: Estimate
    energy_kwh: Estimate
    seeds: list[RunFigures]


@dataclass(frozen=True)
class Difference:
    """The variant `name` less the variant `against`, over the seeds that failed in neither."""

    name: str
    against: str
    pairs: int
    lateness_s: Estimate
    punctual_percent: Estimate
    knock_on_s: Estimate
    energy_kwh: Estimate


@dataclass(frozen=True)
class Results:
    """All that a study found."""

    name: str
    variants: list[VariantFigures]
    differences: list[Difference]


def results_of(study: Study, outcomes: Mapping[Run, Outcome]) -> Results:
    """The figures of a study whose runs are all over."""
    variants = [
        _variant(it.name, [_run(it, seed, outcomes[Run(it.name, seed)]) for seed in study.seeds])
        for it in study.variants
    ]
    return Results(study.name, variants, [_difference(it, variants[0]) for it in variants[1:]])


def _run(variant: Variant, seed: int, outcome: Outcome) -> RunFigures:
    late_s = [max(each, 0) for each in outcome.lateness_s]
    punctual = [100 * (each < PUNCTUAL_S) for each in late_s]
    return RunFigures(
        seed,
        outcome.failure,
        lateness_s=round(fmean(late_s), 3) if late_s else None,
        punctual_percent=round(fmean(punctual), 3) if punctual else None,
        knock_on_s=None if outcome.failure else round(outcome.knock_on_s, 3),
        energy_kwh=None if outcome.failure else round(outcome.energy_kwh, 3),
        digest=outcome.digest,
        command=variant.command(seed),
    )


def _variant(name: str, runs: list[RunFigures]) -> VariantFigures:
    def mean(key: str, most: float = float("inf")) -> Estimate:
        return estimate([value for value in _column(runs, key) if value is not None], 0.0, most)

    failed = sum(run.failure is not None for run in runs)
    figures = mean("lateness_s"), mean("punctual_percent", 100.0)
    return VariantFigures(
        name, len(runs), failed, *figures, mean("knock_on_s"), mean("energy_kwh"), runs
    )


def _difference(variant: VariantFigures, first: VariantFigures) -> Difference:
    def changes(key: str) -> list[float]:
        pairs = zip(_column(variant.seeds, key), _column(first.seeds, key), strict=True)
        return [own - other for own, other in pairs if own is not None and other is not None]

    return Difference(
        variant.name,
        first.name,
        pairs=len(changes("energy_kwh")),
        lateness_s=estimate(changes("lateness_s")),
        punctual_percent=estimate(changes("punctual_percent")),
        knock_on_s=estimate(changes("knock_on_s")),
        energy_kwh=estimate(changes("energy_kwh")),
    )


def _column(runs: Sequence[RunFigures], key: str) -> list[float | None]:
    return [getattr(run, key) for run in runs]
