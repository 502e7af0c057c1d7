import json
import re
import shlex
from pathlib import Path

import pytest

from tests.language.bits import message, pack, packet, telegram, to_train

AUTHORITY = packet(12, (1, 2), (28, 7), (0, 7), (1023, 10), (0, 5), (900, 15), (0, 4))
TELEGRAM = telegram(AUTHORITY).hex().upper()
OLD_STOP = to_train(15, (9, 4), (1, 2), (1, 2), (700, 15)).hex().upper()


def test_decode_shows_a_tree_of_offsets_values_and_meanings(etcsim):
    code, out, err = etcsim("decode", "balise", TELEGRAM)
    assert (code, err) == (0, "")
    assert "       Packet 12: Level 1 movement authority\n   50    NID_PACKET 12\n" in out
    assert "\n   75    V_MAIN 28 = 140 km/h\n" in out


def test_hex_may_come_in_pieces_from_standard_input_or_from_a_file(etcsim):
    expected = etcsim("decode", "balise", TELEGRAM)
    Path("text").write_text(f"0x{TELEGRAM}\r\n", "utf-16")
    Path("binary").write_bytes(bytes.fromhex(TELEGRAM))
    assert etcsim("decode", "BALISE", *re.findall("..", TELEGRAM.lower())) == expected
    assert etcsim("decode", "balise", "-", stdin=f"{TELEGRAM[:9]}\n{TELEGRAM[9:]}\n") == expected
    assert etcsim("decode", "balise", "--file", "text") == expected
    assert etcsim("decode", "balise", "--file", "binary") == expected


@pytest.mark.parametrize(
    ("kind", "digits", "options"),
    [
        ("balise", TELEGRAM, ()),
        ("balise", TELEGRAM.ljust(207, "F") + "C", ()),
        ("radio", OLD_STOP, ()),
        ("radio", message(146, (7, 24), (5, 32), (0, 6)).hex().upper(), ()),
        ("packet", pack(*AUTHORITY).hex().upper(), ()),
        ("packet", pack((4, 8), (29, 13), (3, 8)).hex().upper(), ("--from-train",)),
    ],
)
def test_encode_undoes_decode(etcsim, kind, digits, options):
    _, document, _ = etcsim("decode", kind, digits, "--json", *options)
    assert etcsim("encode", kind, "-", *options, stdin=document) == (0, f"{digits}\n", "")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encode_reads_a_file_as_editors_and_shells_save_it(etcsim, encoding):
    fields = json.loads(etcsim("decode", "balise", TELEGRAM, "--json")[1])["fields"]
    fields[7][1], fields[8][1], fields[12][1] = 3.0, "100", None
    text = json.dumps({"note": "Zürich", "fields": fields}, ensure_ascii=False, indent=1)
    Path("t.json").write_text(text, encoding, newline="\r\n")
    assert etcsim("encode", "balise", "t.json") == (0, f"{TELEGRAM}\n", "")


def test_the_system_version_is_found_or_given(etcsim):
    assert etcsim("decode", "radio", OLD_STOP)[1].startswith("Read as system version 1")
    assert (
        "D_EMERGENCYSTOP 700 = 700 m"
        in etcsim("decode", "radio", OLD_STOP, "--system-version", "1.0")[1]
    )
    assert etcsim("decode", "radio", OLD_STOP, "--system-version", "2.0")[0] == 2


def test_a_spare_value_is_named_and_an_unknown_packet_shown(etcsim):
    digits = telegram(packet(16, (3, 2), (5, 15)), packet(99, (0b1011, 4))).hex()
    code, out, err = etcsim("decode", "balise", digits)
    assert code == 0
    assert "Q_SCALE 3 = spare" in out and "Packet 99: unknown" in out and "= 1011\n" in out
    assert err.splitlines() == [
        "warning: bit 73, Q_SCALE: 3 is a spare value",
        "warning: bit 90, NID_PACKET: packet 99 is unknown",
    ]


def test_what_was_read_before_an_error_is_shown_to_people_only(etcsim):
    code, out, err = etcsim("decode", "balise", TELEGRAM[:22])
    assert (code, err) == (2, "bit 82, V_LOA: it takes 7 bits, but the data ends at bit 88\n")
    assert out.endswith("V_MAIN 28 = 140 km/h\n")
    assert etcsim("decode", "balise", TELEGRAM[:22], "--json") == (2, "", err)


@pytest.mark.parametrize(
    ("command", "stdin", "cause"),
    [
        ("decode balise", "", "give the bits"),
        ("decode balise 12zz", "", "bit 8, hex: 'z'"),
        (f"decode radio {OLD_STOP[:-1]}", "", "bit 100, L_MESSAGE"),
        (f"decode balise {'9C' * 128}", "", "unshape them first"),
        (f"decode radio {OLD_STOP} --system-version 3.4.0", "", "give 1.0, 1.1, 2.0, 2.1"),
        (f"decode radio {OLD_STOP} --from-train", "", "--from-train is for a packet"),
        ("decode jru 0105", "", "bit 8, L_MESSAGE"),
        ("decode jru --file absent", "", "absent: No such file"),
        ("encode balise .", "", ".: Is a directory"),
        ("encode balise -", "", "standard input: it is empty"),
        ("encode balise -", '{\n"fields": [}', "line 2, column 12: this is not JSON"),
        ("encode balise -", "[" * 10**5, "far too large"),
        ("encode balise -", '{"field": []}', "there is no list of fields"),
        ("encode balise -", '{"fields": [], "fields": []}', "'fields' is given twice"),
        ("encode balise -", '{"fields": [["Q_UPDOWN", 1]], "padding": 1}', "padding must be"),
        ("encode balise -", '[["Q_UPDOWN"]]', "field 1 is"),
        ("encode balise -", '[["Q_UPDOWN", true]]', "Q_UPDOWN: true is not a raw value"),
        ("encode balise -", '[["Q_UPDOWN", 0.5]]', "Q_UPDOWN: 0.5 is not a raw value"),
        ("encode balise -", '[["NID_RADIO", 1.8e19]]', "with all its digits"),
        ("encode balise -", '[["Q_UPDOWN", 2]]', "bit 0, Q_UPDOWN: 2 does not fit"),
        ("encode balise -", '[["Q_UPDOWN", 1]]', "bit 1, M_VERSION: the fields end"),
        ("encode radio -", '[["Q_UPDOWN", 1]]', "NID_MESSAGE: it should come next"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_input_gets_one_line_and_exit_2(etcsim, command, stdin, cause):
    code, _, err = etcsim(*shlex.split(command), stdin=stdin)
    assert (code, err.count("\n")) == (2, 1)
    assert cause in err
