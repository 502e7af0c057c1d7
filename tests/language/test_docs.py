"""The examples of docs/language.md and docs/traces.md give what the pages show."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from etcsim import language

PAGE = Path(__file__).resolve().parents[2] / "docs" / "language.md"
TEXT = PAGE.read_text("utf-8") + PAGE.with_name("traces.md").read_text("utf-8")
COMMANDS = re.findall(r"```console\n\$ (.*?)\n(.*?)```", TEXT, re.DOTALL)


def test_the_python_examples():
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert attempted and not failed


@pytest.mark.parametrize(("line", "shown"), COMMANDS, ids=range(len(COMMANDS)))
def test_the_commands(etcsim, line, shown):
    out = err = ""
    for command in line.split(" | "):
        program, *words = shlex.split(command)
        out, err = (words[0], "") if program == "echo" else etcsim(*words, stdin=out)[1:]
    assert out + err == shown


def test_every_public_name_is_there():
    assert all(getattr(language, name).__name__ == name for name in language.__all__)
    assert not hasattr(language, "Reader")
