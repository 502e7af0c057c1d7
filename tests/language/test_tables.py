"""The tables against the text of SUBSET-026 3.4.0, variable by variable."""

import re

import pytest

from etcsim.language.raw import packets, packets_v1, variables
from etcsim.language.raw.framing import OptionalPackets, RequiredPacket
from etcsim.language.raw.layout import Series
from etcsim.language.raw.messages import MESSAGES
from etcsim.language.raw.variable import Variable
from tests.language.bits import variables_of

# Slips of the transcription, each settled by the text of 3.3.0 or by the packet that uses it.
MISSPELT = {
    "NID_PRVBG": "NID_PRVLRBG",
    "Q_NDRIVER_ADHES": "Q_NVDRIVER_ADHES",
    "7.5.1.98.1": "NID_TEXTMESSAGE",
    "N_NVSTFF": "V_NVSTFF",
    "NID PACKET": "NID_PACKET",
}
SECOND_OF_ITS_NAME = {"T_CYCRQST": "T_LSSMA"}
TRUE_WIDTHS = {"M_CURRENT": 10, "Q_MARQSTREASON": 5}
TRUE_SPARES = {"M_NVAVADH": set(range(21, 32)), "Q_PLATFORM": {3}, "M_VERSION": set(range(18, 32))}


def chapter(spec, number):
    return (spec / f"subset026-ch{number}-v340.txt").read_text()


def ours(*modules):
    found = (each for module in modules for each in vars(module).values())
    return {each.name: each for each in found if isinstance(each, Variable)}


@pytest.fixture(scope="module")
def definitions(spec):
    found = {}
    parts = re.split(r"(?: Id:|\n7\.5[\d.]+(?= Q_LSSMA)) (\S+)", chapter(spec, 7))[1:]
    for name, text in zip(parts[::2], parts[1::2], strict=True):
        found[SECOND_OF_ITS_NAME[name] if name in found else MISSPELT.get(name, name)] = text
    return found


def values_in(text):
    """Each range of values that the text names, and what it says of it."""
    pattern = r"Match(?:: |Range: minimum: )(\d+)(?:, maximum: a?(\d+))? //.*?Value: ?([^/\n]*)"
    for low, high, words in re.findall(pattern, text):
        yield range(int(low), int(high or low) + 1), words.strip().lower()


def test_every_variable_has_its_length(definitions):
    """7.5"""
    lengths = {name: int(re.search(r"Length: (\d+)", d)[1]) for name, d in definitions.items()}
    assert {name: each.bits for name, each in ours(variables).items()} == lengths | TRUE_WIDTHS


def test_spare_and_special_values_are_those_of_the_text(definitions):
    for name, variable in ours(variables).items():
        text = definitions[name]
        if variable.bits > 16 or "Mask:" in text:
            continue
        named = list(values_in(text))
        spare = {raw for values, words in named if words == "spare" for raw in values}
        found = {raw for raw in range(1 << variable.bits) if variable.is_spare(raw)}
        assert found == TRUE_SPARES.get(name, spare), name
        highest = (1 << variable.bits) - 1
        if variable.bits > 6 and "ResolutionFormula" in text and not name.startswith("NID"):
            is_special = any(highest in values for values, _ in named)
            in_words = variable.describe(highest)
            assert is_special == (in_words != "" and not re.match(r"-?\d", in_words)), name


def test_quantities_have_their_resolution(definitions):
    checked = 0
    for name, variable in ours(variables).items():
        if found := re.search(
            r"ResolutionFormula: value: ([\d.]+), units: (\w+)", definitions[name]
        ):
            step = float(found[1]) / (1000 if found[2] == "ms" else 1)
            assert float(variable.describe(1).split()[0]) == pytest.approx(step), name
            assert found[2] != "q_scale" or variable.describe(1, scale=2) == "10 m", name
            checked += 1
    assert checked > 100, "the text was not understood"


def tables_in(text, heading):
    """The names and lengths of the table that follows each heading, by the number in it."""
    tables = {}
    for number, line in re.findall(rf"{heading}.*\n(.*NID.PACKET \[8\].*)", text):
        rows = re.findall(r"(?://|bis) ([A-Z][A-Z_\d ]+?) ?(?:\([^)]*\))? \[([\d +]+)\]", line)
        tables[int(number)] = [
            (MISSPELT.get(name, name), sum(map(int, bits.split("+")))) for name, bits in rows
        ]
    return tables


def table_of(layout):
    """Of the two layouts of a set of correction factors, the longer shows every variable."""
    head = [("NID_PACKET", 8)] + [("Q_DIR", 2)] * layout.directed
    head += [("L_PACKET", 13)] * layout.measured
    body = variables_of(layout.body, lambda part: part.name == "Q_NVKVINTSET" and 0 in part.values)
    return head + [(each.name.replace("NID_STM", "NID_NTC"), each.bits) for each in body]


def replaced(table, old, new):
    return [new if row == old else row for row in table]


def test_packets_of_version_2(spec):
    """7.4.2, 7.4.3. The transcription keeps two rows of version 1; 7.5 has the new ones."""
    to_train, _, rest = chapter(spec, 7).partition("7.4.3 PACKETS")
    to_track = rest.partition("7.4.4 PACKETS")[0]
    for text, known in ((to_train, packets.TO_TRAIN), (to_track, packets.TO_TRACK)):
        tables = tables_in(text, r"Packet (?:[Nn]umber )?(\d+):")
        assert tables.keys() == known.layouts.keys()
        for number, table in tables.items():
            table = replaced(table, ("M_AXLELOAD", 7), ("M_AXLELOADCAT", 7))
            table = replaced(table, ("M_POSITION", 20), ("M_POSITION", 24))
            assert table_of(known.layouts[number]) == table, number


def test_packets_of_version_1(spec):
    """6.5.1.5. Packet 76 is kept, so that a train can reject it alone (6.6.3.2.3)."""
    text = chapter(spec, 6)
    listed = {int(n) for n in re.findall(r"6\.5\.1\.5\.2\.a\.\d+ \[Entry\] (\d+);", text)}
    assert packets_v1.TO_TRAIN.layouts.keys() == listed | {76}
    listed = {int(n) for n in re.findall(r"6\.5\.1\.5\.2\.1\.a\.\d+ \[Entry\] (\d+);", text)}
    assert packets_v1.TO_TRACK.layouts.keys() == listed
    tables = tables_in(text, r"\(Packet Number (\d+):")
    assert len(tables) == 15
    for number, table in tables.items():
        known = packets_v1.TO_TRACK if number == 11 else packets_v1.TO_TRAIN
        table = replaced(table, ("Q_SCALE", 1), ("Q_SCALE", 2))
        assert table_of(known.layouts[number]) == table, number


def parts_of(layout):
    return layout.body.parts if isinstance(layout.body, Series) else [layout.body]


def test_messages_of_version_2(spec):
    """8.6, 8.7"""
    sections = re.split(r"\n8\.[67]\.\d+ Message (\d+):", chapter(spec, 8))[1:]
    tables = dict(zip(map(int, sections[::2]), sections[1::2], strict=True))
    assert tables.keys() == MESSAGES[2].layouts.keys()
    for number, text in tables.items():
        expected = []
        for name, remark in re.findall(r"\n[\d.]+ \d+; ([^;]+);(.*)", text)[2:]:
            if name.startswith("Optional"):
                expected.append("optional")
            elif name.isupper():
                expected.append(name)
            else:
                numbers = re.search(r"acket (?:type )?(\d+)(?: or (\d+))?", name + remark).groups()
                expected.append(tuple(int(each) for each in numbers if each))
        found = []
        for part in parts_of(MESSAGES[2].layouts[number]):
            found += [each.name for each in variables_of(part)]
            found += [part.numbers] if isinstance(part, RequiredPacket) else []
            found += ["optional"] if isinstance(part, OptionalPackets) else []
        assert found == expected, number


@pytest.mark.parametrize(
    ("major", "number", "table", "common"),
    [
        (2, 8, r"8\.4\.4\.4\.1\.1\.\d \[Entry\]", r"Common optional packets: (.*)"),
        (1, 6, r"6\.5\.1\.6\.5\.1\.\d \[Entry\]", r"\[Entry\] (3, 5, 39, .*)"),
    ],
)
def test_the_packets_that_each_message_may_carry(spec, major, number, table, common):
    """8.4.4.4.1, 6.5.1.6.5"""
    text = chapter(spec, number)
    shared = re.search(common, text)[1] + (", 76" if major == 1 else "")
    rows = re.findall(rf"{table} [^;]+; (\d+); (.*)", text)
    assert len(rows) == 7
    for message, words in rows:
        allowed = set(map(int, re.findall(r"\d+", words.replace("plus common", shared))))
        assert parts_of(MESSAGES[major].layouts[int(message)])[-1].numbers == allowed, message
