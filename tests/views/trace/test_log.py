"""`etcsim trace` on logs with one hex string a line."""

import csv
import gzip
import re

import pytest

from tests.language.bits import message, reference_rows, to_train
from tests.language.test_later_versions import report, text
from tests.views.trace.reading import traced

STOP = "0F03C0000BB800080C820000284D3F"
TELEGRAM = "A0007FA060327FFF"
BETWEEN_RBCS = "C9070010004000004010040000142420160602000812C800401FF801"


def in_groups(digits, size, between=" "):
    return between.join(re.findall(f".{{1,{size}}}", digits))


@pytest.mark.parametrize(
    ("before", "t_s"),
    [
        ("", None),
        ("12.5 ", 12.5),
        ("12.5,", 12.5),
        ("12,5;", 12.5),
        ("[  12.500] RX ", 12.5),
        ('"1,200.75",', 1200.75),
        ("1.200,75;", 1200.75),
        ("1\xa0200,75;", 1200.75),
        ("1.20075E+03,", 1200.75),
        ("RX 12.5 ", 12.5),
        ("\x1b[32m12.5\x1b[0m ", 12.5),
        ("12 ", 12),
        ("120\t", 120),
        ("t=1500 ms: ", 1.5),
        ("01:02:03 ", 3723),
        ("01:02:03,", 3723),
        ("01:02:03,250 INFO rbc->obu: ", 3723.25),
        ("2024-03-01T01:02:03.250Z ", 3723.25),
        ("2024-03-01 01:02:03+01:00;15;", 3723),
        ("01.03.2024 01:02:03 | ", 3723),
        ("3/1/2024 1:02:03 PM,", 46923),
    ],
)
def test_a_line_has_hex_in_any_form_after_any_stamp(etcsim, before, t_s):
    forms = (
        str,
        str.lower,
        "0x{}".format,
        '"{}",7'.format,
        "data={} # a remark".format,
        lambda digits: in_groups(digits, 2),
        lambda digits: in_groups(digits, 2, ":"),
        lambda digits: in_groups(digits, 8),
        lambda digits: "0x" + in_groups(digits, 2, ", 0x"),
    )
    strings = {STOP: "radio", TELEGRAM: "balise", BETWEEN_RBCS: "rbc"}
    log = "".join(f"{before}{form(digits)}\n" for form in forms for digits in strings)
    rows, warnings = traced(etcsim, log)
    assert [(row["t_s"], row["hex"], row["channel"], row["problems"]) for row in rows] == [
        (t_s, digits, channel, []) for _ in forms for digits, channel in strings.items()
    ]
    assert not warnings


@pytest.mark.parametrize(
    "save",
    [
        lambda log: log.encode("utf-16"),
        lambda log: log.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda log: log.replace("\n", "\r").encode("cp1252"),
        lambda log: gzip.compress(log[:20].encode()) + gzip.compress(log[20:].encode()),
    ],
)
def test_a_log_reads_the_same_however_it_was_saved(etcsim, save):
    log = f"# Zürich\n1.0 {STOP}\n\n2.0 {TELEGRAM}"
    assert traced(etcsim, save(log)) == traced(etcsim, log)


@pytest.mark.parametrize(
    "stamps",
    [
        ("23:59:59", "00:00:01"),
        ("2024-02-29T23:59:59Z", "2024-03-01T01:00:01+01:00"),
        ("29.02.2024 23:59:59", "1 Mar 2024 00:00:01"),
    ],
)
def test_time_goes_on_past_midnight(etcsim, stamps):
    rows, _ = traced(etcsim, "".join(f"{stamp} {STOP}\n" for stamp in stamps))
    assert [(row["t_s"], row["time"]) for row in rows] == [(86399, stamps[0]), (86401, stamps[1])]


@pytest.mark.parametrize(
    ("stamps", "expected"),
    [
        (("45352.5,", "45352.5000173611,"), [43200, 43201.5]),  # Noon on 1 March 2024
        (("45352,5;", "45352,5000173611;"), [43200, 43201.5]),
        (("45352.500017 ", "45354.000123 "), [45352.500017, 45354.000123]),
        (("45352.500017 s ", "45352.500034 s "), [45352.500017, 45352.500034]),
        (("45352.500 ", "45352.501 "), [45352.5, 45352.501]),
    ],
)
def test_a_spreadsheets_dates_are_told_from_seconds(etcsim, stamps, expected):
    rows, warnings = traced(etcsim, "".join(f"{stamp}{STOP}\n" for stamp in stamps))
    assert [row["t_s"] for row in rows] == expected
    assert ["2024-03-01 12:00:00" in each for each in warnings] == [True] * (expected[0] == 43200)


def test_a_damaged_log_gives_all_that_can_be_read_and_names_the_rest(etcsim):
    lines = [
        "time,hex",
        STOP[:-4],
        STOP[:-1],
        STOP.replace("8", "Z"),
        f"{STOP} rx {STOP}",
        TELEGRAM,
    ]
    rows, warnings = traced(etcsim, "\n".join(lines))
    assert [(row["place"], row["message"]) for row in rows] == [
        ("line 2", "Unreadable message"),
        ("line 5", "15: Conditional emergency stop"),
        ("line 6", "Empty telegram"),
    ]
    assert [re.search(r"line (\d)", each)[1] for each in warnings] == list("12345")
    assert "it says 15 bytes" in warnings[1] and "a further hex string" in warnings[4]


def test_messages_are_read_in_the_version_that_the_rbc_names(etcsim):
    """Code 4 is Level 3 in 2.2, and no level at all in 3.0."""
    messages = to_train(24, *text(73, level=4)), message(136, (7, 24), *report(0, level=4))
    log = "".join(f"{each.hex()}\n" for each in messages)
    acknowledged = to_train(38).hex()
    rows, _ = traced(etcsim, f"{acknowledged}\n{to_train(32, (48, 7)).hex()}\n{acknowledged}\n")
    assert [rows[0]["message"][:9], rows[2]["message"][:9]] == ["38: Initi", "38: Ackno"]
    assert [bool(row["problems"]) for row in traced(etcsim, log)[0]] == [False, False]
    rows, _ = traced(etcsim, log, "--system-version", "3.0")
    assert [bool(row["problems"]) for row in rows] == [False, True]


def test_text_stays_text(etcsim):
    log = f"{STOP} # =1+1\n{STOP} \x1b[2J\u202e\n\x1b]0;title\x07\n"
    for form in ("text", "csv", "jsonl"):
        _, out, err = etcsim("trace", "-", "--format", form, stdin=log)
        assert (out + err).replace("\n", "").isprintable() and "line 3" in err
    table = list(csv.DictReader(etcsim("trace", "-", "--format", "csv", stdin=log)[1].splitlines()))
    assert (len(table), table[0]["note"], table[0]["hex"]) == (2, "'=1+1", f"0x{STOP}")


@pytest.mark.parametrize("content", ["", "name: a scenario\n" * 50])
def test_what_is_no_trace_is_refused(etcsim, content):
    code, out, err = etcsim("trace", "-", "--format", "csv", stdin=content)
    assert (code, out) == (2, "") and "no record was found" in err and err.count("\n") < 7


def test_recorded_traffic_is_told_apart_and_read(etcsim, reference):
    recorded = [
        (channel, row)
        for channel, name in (("radio", "radio.jsonl"), ("balise", "telegrams.jsonl"))
        for row in reference_rows(reference, name)
        if row["origin"] == "recorded" and row["well_formed"] and row["fields_match_hex"]
    ]
    rows, _ = traced(etcsim, "".join(f"{row['hex']}\n" for _, row in recorded))
    assert len(rows) > 200
    assert [(row["channel"], [raw for _, raw in row["fields"]]) for row in rows] == [
        (channel, [raw for _, raw in row["fields"]]) for channel, row in recorded
    ]
