"""Files that others made. benchmarks/reference_files.py and running_times.py run them all."""

import pytest

from etcsim.importing.conversion import import_scenario
from tests.scenario.samples import import_path, stops, written
from tests.simulation import simulate

FOLDERS = ("lines/ttobench", "lines/railml2", "lines/railjson", "lines/railtoolkit", "trains/*")


@pytest.mark.parametrize("folder", FOLDERS)
def test_every_file_imports_and_passes_the_check(reference, folder):
    paths = list(reference.glob(f"{folder}/*.*"))
    assert paths
    for path in paths:
        for level in (1, 2, 3):
            assert len(import_path(path, level=level)[0].trains) == 3


def test_eidsvoll_keeps_its_switches_and_signals(reference):
    path = reference / "lines/railml2/eidsvoll.railml"
    scenario, source = import_path(path)[0], path.read_text(encoding="utf-8-sig")
    assert len(scenario.points) == source.count("<switch ")
    assert sum(len(track.signals) for track in scenario.tracks) == source.count("<signal ")


def test_the_line_in_east_saxony_keeps_its_length(reference):
    [track] = import_path(reference / "lines/railtoolkit/realworld.yaml")[0].tracks
    assert stops(track) == {"Start": 0, "End": 101_800}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "level"),
    [
        ("lines/railml2/eidsvoll.railml", 1),
        ("lines/railml2/eidsvoll.railml", 2),
        ("lines/railml2/eidsvoll.railml", 3),
        ("lines/railml2/Simple Example RTC.xml", 1),
        ("lines/railjson/small_infra.json", 3),
        ("lines/railtoolkit/realworld.yaml", 2),
        ("lines/ttobench/CH_Stadelhofen_Altstetten.json", 1),
        ("trains/railjson/fast_rolling_stock.json", 3),
        ("trains/railtoolkit/freight.yaml", 1),
    ],
)
def test_an_imported_file_runs_and_its_trains_arrive(reference, tmp_path, file, level):
    text = import_scenario(reference / file, level=level, warn=print).text
    summary = simulate(written(tmp_path, text), tmp_path / "run")
    assert summary.violations == []
    assert [(t.arrived_s is not None, t.trips, t.emergency_brakes) for t in summary.trains] == (
        [(True, 0, 0)] * 3
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("train", "path", "trainruns_s"),
    [
        ("freight", "const", 745.07),
        ("local", "speed", 523.31),
        ("longdistance", "realworld", 2913.11),
    ],
)
def test_without_etcs_the_running_time_is_that_of_trainruns(
    reference, tmp_path, train, path, trainruns_s
):
    imported = import_scenario(
        reference / f"lines/railtoolkit/{path}.yaml",
        stock=[reference / f"trains/railtoolkit/{train}.yaml"],
        warn=print,
    )
    [(stock, rate)] = imported.braking_ms2.items()
    settings = [
        f"trains=[{{id: T, stock: {stock}, stops: [Start, End]}}]",
        f"trains.T.driver={{kind: unsupervised, braking_ms2: {rate}}}",
        "tracks.main.levels=[{from_m: 0, level: 0}]",
        "tracks.main.signals=[]",
        "national_values.V_NVUNFIT=600",
    ]
    summary = simulate(written(tmp_path, imported.text), tmp_path / "run", settings=settings)
    assert summary.train("T").running_s == pytest.approx(trainruns_s, rel=0.02)
