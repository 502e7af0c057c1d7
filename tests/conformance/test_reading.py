"""A case file is read as it was meant, or refused with its line and the cause."""

from pathlib import Path

import pytest

from etcsim.conformance.cases.bits import Composer
from etcsim.conformance.cases.reading import read_case, read_cases
from etcsim.errors import InputError
from etcsim.language import packets as p
from etcsim.language.codec import decode_telegram, decode_track_message
from etcsim.language.national import NationalValues
from etcsim.language.states import GroupId, Level, Mode

CHECK = "- dmi: {mode: FS}"
HEAD = "format: 1\nname: own\n"


def group(*packets):
    listed = ", ".join(packets)
    return f"- balises: {{at_m: 90, NID_BG: 2, telegrams: [{{packets: [{listed}]}}]}}"


def refusal(file):
    with pytest.raises(InputError) as raised:
        read_case(file, pytest.fail)
    return str(raised.value).replace(str(file), "own.yaml")


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("- dmi: {mode: FX}", 'steps.0.dmi.mode is "FX": expected FS, OS'),
        ("- dmi: {staus: normal}", 'did you mean "status"?'),
        ("- dmi: {}", "it expects nothing"),
        ("- dmi: {mode: }", "has no value"),
        ("- dmi: {permitted_kmh: about 40}", "such as 120 +- 1.5"),
        ("- says: Nothing happens", "this has none"),
        ("- {drive: {kmh: 20}, dmi: {mode: FS}}", "this has drive and dmi"),
        ("- {drive: {kmh: 20}, at_m: 100 +- 2}", "at_m belongs beside dmi"),
        ("- {dmi: {mode: FS}, at_m: 100}", "needs a tolerance"),
        ("- {dmi: {mode: FS}, only: L1}", "none of the case's combinations"),
        ("- driver: strat", 'did you mean "start"?'),
        ("- jru: {NID_MESSAGE_JRU: 20, V_PREM: 3}", 'did you mean "V_PERM"?'),
        ("- jru: {NID_MESSAGE_JRU: 6, content: as_sent}", "no earlier step sends"),
        ("- radio: {NID_MESSAGE: 3}", "must carry a packet"),
        ("- radio: {NID_MESSAGE: 77}", "message 77 is unknown"),
        ("- radio: {NID_MESSAGE: 16, packets: [{NID_PACKET: 3}]}", "cannot carry that packet"),
        (group("{NID_PACKET: 65, V_TRS: 8}"), 'there is no V_TRS here; did you mean "V_TSR"?'),
        (group("{NID_PACKET: 12, D_DP: 8}"), "there is no D_DP here"),
        (group("{NID_PACKET: 65, V_TSR: 200}"), "its 7 bits hold 0 to 127"),
        (group("{NID_PACKET: 65, V_TSR: 8.5}"), "expected a whole number"),
        (group("{NID_PACKET: 21, G_A: [1, 2]}"), "G_A has 2 values, but occurs once"),
        (group("{NID_PACKET: 21, N_ITER: 2, G_A: [1, 2]}"), "occurs more often"),
        (group("{NID_PACKET: 21, only: L1}"), "none of the case's combinations"),
        (group("{NID_PACKET: 199}"), "packet 199 is unknown"),
        (group("{NID_PACKET: 72, X_TEXT: 5 €}"), "X_TEXT"),
        (group(*["{NID_PACKET: 3}"] * 4), "at most 830 fit"),
    ],
)
def test_a_bad_step_is_refused_with_its_line(write_case, step, cause):
    (message,) = refusal(write_case(f"{step}\n{CHECK}")).splitlines()
    assert message.startswith("own.yaml:5: ")
    assert cause in message


@pytest.mark.parametrize(
    ("head", "message"),
    [
        ("format: 2\nname: own\ncombinations: {L1: FS}\n", ":1: the case is in format 2"),
        ("name: own\ncombinations: {L1: FS}\n", ":1: format is missing"),
        (
            f"{HEAD}combinations: {{L0: FS}}\n",
            ":3: combinations: no case can start in FS in Level 0",
        ),
        (f"{HEAD}combinations: {{L4: FS}}\n", ':3: combinations: "L4" is unknown'),
        (
            f"{HEAD}combinations: {{L1: FS}}\nstart:\n  - train: {{length_m: 200, "
            "max_speed_kmh: 250, brakes: {model: lambda, percent: 100}}\n",
            ":5: start.0.train: a maximum speed of 250 km/h is outside the conversion model",
        ),
    ],
)
def test_a_bad_head_is_refused_with_its_line(write_case, head, message):
    assert message in refusal(write_case(CHECK, head))


def test_a_combination_in_which_nothing_is_expected_is_refused(write_case):
    file = write_case("- {dmi: {mode: FS}, only: L1}", f"{HEAD}combinations: {{L1: FS, L2: FS}}\n")
    assert "no step expects anything in own[L2-FS]" in refusal(file)


def test_a_scenario_is_not_taken_for_a_case():
    assert "this is not a test case" in refusal(Path("config/line.yaml"))


def test_folders_files_and_shipped_names_are_each_read_once(write_case, tmp_path):
    own = write_case(CHECK)
    cases = read_cases([tmp_path, own, Path("3130237.1"), Path("4080409")], pytest.fail)
    names = ["own", "3130237.1", "4080409.1", "4080409.2", "4080409.3"]
    assert [case.name for case in cases] == names


def test_two_cases_cannot_share_a_name(write_case, tmp_path):
    write_case(CHECK), write_case(CHECK, name="other.yml")
    with pytest.raises(InputError, match='the name "own" is also that of'):
        read_cases([tmp_path], pytest.fail)


def test_an_empty_folder_is_no_pass(tmp_path):
    with pytest.raises(InputError, match="holds no case"):
        read_cases([tmp_path], pytest.fail)


def test_a_file_from_windows_reads_the_same(write_case):
    file = write_case("- dmi: {permitted_kmh: 40 ± 1}")
    plain = read_case(file, pytest.fail)
    file.write_bytes(file.read_text(encoding="utf-8").replace("\n", "\r\n").encode("utf-16"))
    assert read_case(file, pytest.fail) == plain


def test_variables_become_the_bits_that_they_describe(write_case):
    packets = (
        "{NID_PACKET: 3}",
        "{NID_PACKET: 21, N_ITER: 2, D_GRADIENT: [0, 100, 50], Q_GDIR: 0, G_A: [4, 9, 255]}",
        "{NID_PACKET: 72, X_TEXT: Grüß}",
    )
    steps = f"{group(*packets)}\n- radio: {{NID_MESSAGE: 2, D_SR: 700}}\n{CHECK}"
    balises, radio, _ = read_case(write_case(steps), pytest.fail).steps
    composer = Composer(Level.TWO, Mode.FS)
    (telegram,) = map(decode_telegram, composer.telegrams(balises.balises, ()))
    assert (telegram.group, telegram.group_size, telegram.linked) == (GroupId(1, 2), 1, True)
    assert telegram.packets == (
        p.NationalValuesOrder(NationalValues(), (1,)),
        p.GradientProfile((p.Gradient(0, -4), p.Gradient(100, -9)), 150),
        p.PlainText("Grüß"),
    )
    message = decode_track_message(composer.message(radio.radio, (), 1230, GroupId(5, 6)))
    assert (message.distance_m, message.time_ms, message.lrbg) == (700, 1230, GroupId(5, 6))
