import shlex
import subprocess
import sys

import pytest
import typer

from etcsim.cli.app import build_app

COMMANDS = typer.main.get_group(build_app()).commands


@pytest.mark.parametrize("name", COMMANDS)
def test_help_shows_an_example_with_options_that_exist(name, capsys):
    command = COMMANDS[name]
    command.main(["--help"], standalone_mode=False)
    lines = capsys.readouterr().out.partition("Example")[2].splitlines()
    examples = [line.split(" | ") for line in lines if f"etcsim {name}" in line]
    assert examples
    known = {option for each in command.params for option in (*each.opts, *each.secondary_opts)}
    for pipeline in examples:
        words = shlex.split(next(part for part in pipeline if f"etcsim {name}" in part))
        assert {word.partition("=")[0] for word in words if word.startswith("--")} <= known


def test_help_imports_none_of_what_takes_time():
    words = [sys.executable, "-X", "importtime", "-m", "etcsim", "run", "--help"]
    trace = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip().split(".")[0] for line in trace.splitlines()}
    assert "typer" in imported
    assert not imported & {"pydantic", "grpc", "google", "redis", "yaml", "rich", "jinja2"}
