"""`etcsim decode` on input that holds more than one telegram, message or record."""

from pathlib import Path

import pytest

from etcsim import juridical
from etcsim.language import Level, Mode
from tests.language.bits import pack, packet, to_train

TELEGRAMS = "A0007FA060327FFF", "A0107FA060327FFF"
MESSAGES = to_train(16, (9, 4)).hex().upper(), to_train(18, (9, 4)).hex().upper()
PACKETS = pack(*packet(66, (7, 8))).hex().upper(), pack(*packet(66, (8, 8))).hex().upper()
LONG = TELEGRAMS[0].ljust(207, "F") + "C"


@pytest.mark.parametrize(
    ("kind", "lines"),
    [("balise", TELEGRAMS), ("balise", (LONG, LONG)), ("radio", MESSAGES), ("packet", PACKETS)],
)
def test_each_line_is_decoded_and_encoded_again(etcsim, kind, lines):
    Path("two.hex").write_text(f"{lines[0]}\r\n\r\n{lines[1]}\r\n")
    first, second = (etcsim("decode", kind, line)[1] for line in lines)
    assert etcsim("decode", kind, "--file", "two.hex") == (
        0,
        f"Line 1\n{first}\nLine 3\n{second}",
        "",
    )
    documents = etcsim("decode", kind, "--file", "two.hex", "--json")[1]
    assert etcsim("encode", kind, "-", stdin=documents) == (0, "\n".join(lines) + "\n", "")


def test_a_wrapped_telegram_is_still_one(etcsim):
    wrapped = "\n".join(LONG[start : start + 32] for start in range(0, len(LONG), 32))
    assert etcsim("decode", "balise", "-", stdin=wrapped) == etcsim("decode", "balise", LONG)


def test_a_bad_line_is_named_and_the_others_are_shown(etcsim):
    code, out, err = etcsim("decode", "radio", "-", stdin=f"{MESSAGES[0][:-2]}\n{MESSAGES[1]}\n")
    assert code == 2 and err.startswith("line 1, bit 8, L_MESSAGE") and "Message 18" in out


@pytest.mark.parametrize(("kind", "both"), [("balise", TELEGRAMS), ("packet", PACKETS)])
def test_more_on_the_same_line_is_not_silently_taken_for_padding(etcsim, kind, both):
    code, _, err = etcsim("decode", kind, *both)
    assert code == 0 and f"the last {len(both[1]) // 2} bytes are not filler" in err


@pytest.mark.parametrize(("number", "cause"), [(99, "message 99 is unknown"), (1, "L_MESSAGE")])
def test_an_unknown_or_broken_record_is_skipped_by_its_length(etcsim, number, cause):
    header = juridical.Header(time_ms=61_000, engine=7, level=Level.TWO, mode=Mode.FS)
    record = juridical.encode_record(header, juridical.events.TextDisplay("Bern", shown=True))
    file = record + bytes([number]) + record[1:] + record
    code, out, err = etcsim("decode", "jru", file.hex())
    assert (code, out.count("the text is 'Bern'"), err.count("\n")) == (0, 2, 1)
    assert cause in err and f"its {len(record)} bytes are skipped" in err
    document = etcsim("decode", "jru", file.hex(), "--json")[1]
    assert etcsim("encode", "jru", "-", stdin=document)[1] == file.hex().upper() + "\n"
