import io
import sys

import pytest

from etcsim.cli.app import main


@pytest.fixture
def etcsim(tmp_path, monkeypatch, capsys):
    """Runs the command line in an empty folder, and gives the exit code, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=""):
        monkeypatch.setattr(sys, "argv", ["etcsim", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as exit_:
            main()
        return (exit_.value.code, *capsys.readouterr())

    return run
