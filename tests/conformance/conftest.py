import textwrap

import pytest

HEAD = "format: 1\nname: own\ncombinations: {L2: [FS]}\n"


@pytest.fixture
def write_case(tmp_path):
    """The steps begin on line 5, unless `head` is longer."""

    def write(steps, head=HEAD, name="own.yaml"):
        file = tmp_path / name
        steps = textwrap.indent(textwrap.dedent(steps).strip("\n"), "  ")
        file.write_text(f"{head}steps:\n{steps}\n", encoding="utf-8")
        return file

    return write
