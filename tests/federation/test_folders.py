from concurrent.futures import ThreadPoolExecutor

import pytest

from etcsim.errors import InputError
from etcsim.federation.folders import named_folder, new_folder


def test_numbers_rise_even_after_an_earlier_run_was_deleted(tmp_path):
    first, second = new_folder(tmp_path, "line"), new_folder(tmp_path, "line")
    first.rmdir()
    assert [second.name, new_folder(tmp_path, "line").name] == ["line-2", "line-3"]


def test_runs_that_start_together_get_a_folder_each(tmp_path):
    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(new_folder, [tmp_path] * 40, ["line"] * 40))) == 40


@pytest.mark.parametrize(
    ("name", "expected"), [("../up", "up-1"), ("Zürich HB", "Zürich-HB-1"), ("..", "run-1")]
)
def test_any_name_stays_inside_the_parent(tmp_path, name, expected):
    assert new_folder(tmp_path, name) == tmp_path / expected


@pytest.mark.parametrize("name", ["run.sqlite", "summary.json", "report.html"])
def test_earlier_results_are_never_overwritten(tmp_path, name):
    (tmp_path / name).write_text("precious")
    with pytest.raises(InputError, match=f"already holds {name}"):
        named_folder(tmp_path)


def test_a_file_is_not_a_folder(tmp_path):
    (tmp_path / "notes").touch()
    with pytest.raises(InputError, match="is a file"):
        named_folder(tmp_path / "notes")
    with pytest.raises(InputError, match="cannot write results here"):
        named_folder(tmp_path / "notes" / "deeper")
