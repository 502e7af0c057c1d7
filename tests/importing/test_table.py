# ruff: noqa: E501  (one case to a line)

import io
import zipfile

import openpyxl
import pytest

from tests.scenario.samples import SAVED_AS, edited, gradients, imported, refusal, speeds, stops

TABLE = """\
position_m,speed_kmh,gradient_permille,stop
0,80,0,Genève
1250.5,120,-8.5,
3000,,2.25,0815
4200,100,,
6000,,,NO
"""

FORMS = {
    "semicolons and decimal commas": TABLE.replace(",", ";").replace(".", ","),
    "tabs": TABLE.replace(",", "\t"),
    "quoted decimal commas": edited(TABLE, {"1250.5": '"1250,5"', "-8.5": '"-8,5"', "2.25": '"2,25"'}),
    "a title above": f"Line 12: speeds, gradients\n,,,\n{TABLE}",
    "a separator hint": "sep=;\n" + TABLE.replace(",", ";"),
    "empty rows": TABLE.replace("\n", "\n\n,,,\n"),
    "capitals": edited(TABLE, {"position_m,speed_kmh,gradient_permille,stop": "POSITION_M,Speed_KMH,Gradient_Permille,Stop"}),
    "units in brackets": edited(TABLE, {"position_m,speed_kmh,gradient_permille": "Position [m],Speed limit (km/h),Gradient (‰)"}),
    "bare headings": edited(TABLE, {"_m,": ",", "_kmh": "", "_permille": ""}),
    "a row of units": edited(TABLE, {"_m,": ",", "_kmh": "", "_permille,stop": ",stop\n[m],km/h,%,", "-8.5": "-0.85", "2.25": "0.225"}),
    "spaces": TABLE.replace(",", " , "),
    "grouped digits": edited(TABLE.replace(",", ";").replace(".", ","), {"1250": "1.250", "3000": "3.000", "4200": "4 200", "6000": "6'000"}),
    "units in cells": edited(TABLE, {",80,": ",80 km/h,", "-8.5": "\u22120.85 %", "4200": "4.2 km"}),
    "a remark below": TABLE + "Source: the sectional appendix\n",
    "kilometres and per cent": "km;Speed;Slope %;Station\n0;80;0;Genève\n1,2505;120;-0,85;\n3,000;;0,225;0815\n4,200;100;;\n6,000;;;NO\n",
}  # fmt: skip


def assert_is_the_line(scenario):
    [track] = scenario.tracks
    assert speeds(track) == [(0, 80), (1250.5, 120), (4200, 100)]
    assert gradients(track) == [(0, 0), (1250.5, -8.5), (3000, 2.25)]
    assert stops(track) == {"Genève": 0, "0815": 3000, "NO": 6000}


@pytest.mark.parametrize("form", SAVED_AS)
def test_any_encoding(tmp_path, form):
    assert_is_the_line(imported(tmp_path, SAVED_AS[form](TABLE))[0])


@pytest.mark.parametrize("form", FORMS)
def test_any_way_of_writing_it(tmp_path, form):
    assert_is_the_line(imported(tmp_path, FORMS[form])[0])


def workbook(rows, percent_column=None):
    book = openpyxl.Workbook()
    book.active.title = "Read me"
    sheet = book.create_sheet("Line")
    for row in rows:
        sheet.append(row)
    for cell in sheet[percent_column] if percent_column else ():
        cell.number_format = "0.00%"
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_a_workbook(tmp_path):
    rows = [
        ["Line 12"],
        [],
        ["Position (km)", "Speed", "Gradient", "Stop", "Owner"],
        [0, 80, 0, "Genève"],
        [1.2505, "120", -0.0085],
        [3, None, 0.00225, "0815"],
        [4.2, 100],
        [6, None, None, "NO", "SBB"],
    ]
    scenario, notes = imported(tmp_path, workbook(rows, percent_column="C"))
    assert_is_the_line(scenario)
    assert 'left out: the columns "Owner"' in notes
    assert "left out: the sheets Read me" in notes


def test_a_formula_without_a_result_is_not_taken_for_an_empty_cell(tmp_path):
    content = workbook([["position_m", "speed"], [0, 80], [900, "=B2+40"], [2000]])
    assert refusal(imported, tmp_path, content) == [
        'source[Line]:3: the speed is "=B2+40": expected a number'
    ]


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path):
    with zipfile.ZipFile(
        content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as file:
        file.writestr("xl/sharedStrings.xml", bytes(65 << 20))
    assert refusal(imported, tmp_path, content.getvalue()) == [
        "source: unpacked, the file is over the limit of 64 MiB"
    ]


def test_a_damaged_workbook_is_refused(tmp_path):
    [message] = refusal(imported, tmp_path, workbook([["position", "speed"]])[:900])
    assert message.startswith("source: not a readable xlsx workbook")


def test_a_table_of_sections_ends_where_its_last_row_does(tmp_path):
    scenario, _ = imported(tmp_path, "From (km),To,Speed\n0,1.5,80\n1.5,4,120\n")
    assert stops(scenario.tracks[0]) == {"Start": 0, "End": 4000}
    assert speeds(scenario.tracks[0]) == [(0, 80), (1500, 120)]


def test_sample_trains_call_at_one_of_two_stops_at_the_same_place(tmp_path):
    scenario, _ = imported(tmp_path, "position,speed,stop\n0,80,A1\n0,,A2\n900,,B\n")
    assert stops(scenario.tracks[0]) == {"A1": 0, "A2": 0, "B": 900}
    assert [call.stop for call in scenario.trains[0].stops] == ["A2", "B"]


@pytest.mark.parametrize(
    "entry", ["-", "n/a", "N/A", "#N/A", "0", "FALSE", "no", "nein", "NULL", "?"]
)
def test_what_says_no_among_names_is_no_stop(tmp_path, entry):
    scenario, _ = imported(tmp_path, f"position,speed,stop\n0,80,A\n900,,{entry}\n2000,,B\n")
    assert stops(scenario.tracks[0]) == {"A": 0, "B": 2000}


def test_stops_may_be_ticked(tmp_path):
    scenario, _ = imported(tmp_path, "position,speed (mph),stop\n0,50,x\n900,,\n2000,,X\n")
    assert stops(scenario.tracks[0]) == {"Stop 1": 0, "Stop 2": 2000}
    assert speeds(scenario.tracks[0]) == [(0, 80.467)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("position;speed\n0;80\n1.250;90\n", '3: the position is "1.250": this could be 1250 or 1.250'),
        ("position,speed\n0,80\n12.5,90\n", "1: the positions span 12.5, which could be m or km"),
        ("position,speed\n0,80\n1250,5,90\n", "3: the row has more values than the header has columns"),
        ("position,speed\n0,80\n900,90\n700,60\n", "4: 700 m follows 900 m; positions must rise"),
        ("position,speed\n0,80\n900,nan\n", '3: the speed is "nan": expected a number'),
        ("position,speed\n0,80\n900,1e999\n", '3: the speed is "1e999": must be from 5 to 600 km/h'),
        ("position,speed\n0,80\n#REF!,90\n900,\n", '3: the position is "#REF!": expected a number'),
        ("position,speed\nm,knots\n0,80\n", '1: the unit of "speed" is not one of km/h'),
        ("position,speed\n0,80\n,90\n900,\n", "3: the row has no position"),
        ("position,speed (knots)\n0,80\n", '1: the unit of "speed (knots)" is not one of km/h'),
        ("position,km,speed\n0,0,80\n", '1: "position" and "km" could both be the position'),
        ("position,speed\n", "1: the table needs a speed, and two positions or more"),
        ('position,speed,stop\n0,80,"A\n900,80,B\n', "2: not valid CSV"),
        ("a,b\n1,2\n", "1: the format is not recognised"),
        (f"id,hex\n1,9002FFB540B00B50179021{'F' * 31}\n", "1: this looks like a log of telegrams"),
    ],
)  # fmt: skip
def test_what_is_ambiguous_or_wrong_is_refused_with_its_cause(tmp_path, text, expected):
    [message] = refusal(imported, tmp_path, text)
    assert message.startswith(f"source:{expected}")


def test_names_are_only_ever_names(tmp_path):
    names = ["=1+2", "../../x", "a: {b} #c", "'); DROP TABLE samples; --", "null", "*x"]
    rows = "".join(f'{index * 900},80,"{name}"\n' for index, name in enumerate(names))
    scenario, _ = imported(tmp_path, f"position,speed,stop\n{rows}")
    assert [call.stop for call in scenario.trains[0].stops] == names
