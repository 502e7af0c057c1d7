"""Raw bits, wrong lengths, a cut radio, entries, symbols and the inner state: each can fail."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from xml.etree import ElementTree

import grpc
import pytest

from etcsim.baselines import SRS_3_4_0, SRS_3_6_0
from etcsim.cli.conforming import run_cases
from etcsim.conformance.cases.bits import Composer
from etcsim.conformance.cases.reading import read_case
from etcsim.conformance.cases.running import run_case
from etcsim.conformance.device.client import connect
from etcsim.conformance.device.server import _Device, serve
from etcsim.errors import InputError
from etcsim.language.states import Level, Mode
from etcsim.ports import Primitive, RadioEvent
from etcsim.wire.v1 import device_pb2 as wire
from etcsim.wire.v1 import device_pb2_grpc as service
from etcsim_onboard.kernel import Kernel
from tests.conformance.shipped import CASES
from tests.conformance.test_running import altered


def packed(*fields):
    bits = "".join(f"{value:0{size}b}" for size, value in fields)
    return f"{int(bits + '1' * (-len(bits) % 8), 2):0{(len(bits) + 7) // 8 * 2}x}"


def stop(length=10):
    """Message 16 (SUBSET-026 8.7.7) at 100 s, from group 1-1."""
    return packed((8, 16), (10, length), (32, 10_000), (1, 0), (24, 1 << 14 | 1), (4, 3))


def default_balise(length=23):
    """A header (8.4.2.1) of the lone, unlinked balise 1-9, and packet 254 (7.4.2.42)."""
    header = (1, 1), (7, 32), (1, 0), (3, 0), (3, 0), (2, 0), (8, 255), (10, 1), (14, 9), (1, 0)
    return packed(*header, (8, 254), (2, 2), (13, length), (8, 255))


def passing(telegram, header=""):
    return f"- drive: {{kmh: 20}}\n- balises: {{at_m: 30, {header}telegrams: [{telegram}]}}\n"


def default_by_variables(length):
    packet = f"{{NID_PACKET: 254, Q_DIR: 2, L_PACKET: {length}}}"
    return passing(f"{{packets: [{packet}]}}", "NID_BG: 9, Q_LINK: 0, ")


def entering(entry):
    return f"- enter: {{{entry}}}\n"


CUT, RESTORE = "- connection: cut\n", "- connection: restore\n"
WAIT = "- wait_s: 1\n"
GOOD, BAD = (passing(f"{{hex: {default_balise(length)}}}") for length in (23, 24))
OTHER_RBC = entering("level: L2") + entering("rbc: {NID_RBC: 7}")
END = "- radio: {NID_MESSAGE: 24, packets: [{NID_PACKET: 42, Q_RBC: 0, NID_RBC: 1}]}\n"
TRAIN = "train: {length_m: 321, max_speed_kmh: 120, brakes: {model: lambda, percent: 100}}"
SR_LIMITS = entering("staff_responsible: {kmh: 25, distance_m: 300}")
COVER = entering("balise_cover: {NID_VBCMK: 5, T_VBC: 2}")

# The starting mode, the inputs, an expectation that they meet, and inputs after which it fails.
# fmt: off
TRIALS = {
    "message as hex": ("FS", f"- radio: {{hex: {stop()}}}\n", "dmi: {mode: TR}",
                       f"- radio: {{hex: {stop(11)}}}\n"),
    "wrong L_MESSAGE": ("FS", "- radio: {NID_MESSAGE: 16, L_MESSAGE: 11}\n",
                        "rtm: {NID_MESSAGE: 136, M_ERROR: 3}",
                        "- radio: {NID_MESSAGE: 16, L_MESSAGE: 10}\n"),
    "telegram as hex": ("FS", GOOD, "dmi: {text: Trackside malfunction}", BAD),
    "wrong L_PACKET": ("FS", default_by_variables(24), "jru: {NID_MESSAGE_JRU: 12}",
                       default_by_variables(23)),
    "cut": ("FS", CUT, "state: {connection: none, session: established}", WAIT),
    "restored": ("FS", CUT + WAIT + RESTORE, "state: {connection: up}", CUT + WAIT),
    "session": ("FS", END, "state: {session: none}", CUT),
    "symbol": ("FS", CUT + "- wait_s: 46\n", "dmi: {symbol: ST04}", CUT + "- wait_s: 40\n"),
    "brake symbol": ("FS", "- radio: {NID_MESSAGE: 16}\n", "dmi: {symbol: ST01}", WAIT),
    "dark display": ("FS", "- vehicle: {powered: false}\n", "dmi: {symbol: none}", WAIT),
    "level": ("SR", entering("level: L1"), "dmi: {symbol: LE03}", entering("level: L3")),
    "number": ("FS", entering("running_number: 77"),
               "rtm: {NID_MESSAGE: 136, NID_OPERATIONAL: 2013265919}",  # 0x77FFFFFF
               entering("running_number: 78")),
    "train": ("SR", entering(TRAIN), "rtm: {NID_MESSAGE: 129, L_TRAIN: 321}",
              entering(TRAIN.replace("321", "322"))),
    "driver": ("SB", "- vehicle: {cab: none}\n- wait_s: 70\n- vehicle: {cab: a}\n"
               + entering("driver_id: Z9"), "dmi: {prompt: [train_data, level]}",
               "- vehicle: {cab: none}\n- wait_s: 70\n- vehicle: {cab: a}\n"),
    "RBC": ("SB", OTHER_RBC, "jru: {NID_MESSAGE_JRU: 10, NID_RBC: 7}",
            entering("level: L2") + entering("rbc: last")),
    "last RBC": ("SB", entering("level: L2") + entering("rbc: last"),
                 "jru: {NID_MESSAGE_JRU: 24, Q_RBCENTRY: 0}", OTHER_RBC),
    "SR limits": ("SR", SR_LIMITS, "jru: {NID_MESSAGE_JRU: 25, V_SR: 25, D_SR: 300}",
                  entering("staff_responsible: {kmh: 25}")),
    "cover": ("SB", COVER, "jru: {NID_MESSAGE_JRU: 28, NID_VBCMK: 5, T_VBC: 2}",
              COVER.replace("T_VBC: 2", "T_VBC: 0")),
}
# fmt: on


@pytest.fixture
def case_of(write_case):
    def read(steps, mode="FS", baseline=SRS_3_4_0):
        head = f"format: 1\nname: own\ncombinations: {{L2: [{mode}]}}\nend: {{override: false}}\n"
        return read_case(write_case(steps, head), pytest.fail, baseline)

    return read


def verdict_of(case, unit=None):
    return run_case(case, *case.combinations[0], unit)


@pytest.fixture(params=["in process", pytest.param("served", marks=pytest.mark.slow)])
def unit(request):
    if request.param == "in process":
        yield None
    else:
        with serve("127.0.0.1:0", Kernel) as address, connect(address) as maker:
            yield maker


@pytest.mark.parametrize("name", TRIALS)
def test_a_step_has_its_effect_and_its_check_can_fail(case_of, unit, name):
    mode, inputs, expectation, other_inputs = TRIALS[name]
    check = f"- {{step: 9, {expectation}}}"
    verdict = verdict_of(case_of(inputs + check, mode), unit)
    assert (verdict.failure, verdict.unobserved) == (None, None)
    failure = verdict_of(case_of(other_inputs + check, mode), unit).failure
    assert failure and failure.startswith("step 9: expected ")


def test_a_wrong_length_changes_no_other_bit(case_of):
    variables = "NID_MESSAGE: 16, L_MESSAGE: 700, T_TRAIN: 10000, NID_LRBG: 16385, NID_EM: 3"
    message = f"- radio: {{{variables}}}"
    _, group, radio, _ = case_of(f"{default_by_variables(99)}{message}\n- dmi: {{mode: FS}}").steps
    composer = Composer(Level.TWO, Mode.FS)
    assert composer.telegrams(group.balises, ())[0].hex() == default_balise(99)
    assert composer.message(radio.radio, ()).hex() == stop(700)


@pytest.mark.parametrize("digits", [default_balise(24), "A0", "A0" + "5B" * 103])
def test_a_telegram_that_cannot_be_decoded_is_recorded_as_sent(case_of, digits):
    def flip_a_bit(kernel):
        records = kernel.juridical_records
        for index, record in enumerate(records):
            if record[0] == 6:
                records[index] = record[:39] + bytes([record[39] ^ 16]) + record[40:]

    case = case_of(passing(f"{{hex: {digits}}}") + "- jru: {NID_MESSAGE_JRU: 6, content: as_sent}")
    assert verdict_of(case).failure is None
    assert "as it was sent" in verdict_of(case, altered(flip_a_bit)).failure


def test_a_value_follows_the_baseline(case_of):
    steps = "- state: {version: {3.4.0: 2.0, 3.6.0: 2.1}}"
    assert verdict_of(case_of(steps)).failure is None
    newer = case_of(steps, baseline=SRS_3_6_0)
    assert verdict_of(newer).failure is None
    older_unit = verdict_of(newer, lambda configuration: Kernel())
    assert 'expected state version "2.1"; saw version "2.0"' in older_unit.failure


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ("radio: {hex: 10 0Z}", "'Z', after 3 digits, is not a hexadecimal digit"),
        ("radio: {hex: 100}", "whole bytes"),
        ("radio: {hex: 10, NID_EM: 1}", "NID_EM cannot be given beside it"),
        ("radio: {NID_EM: 1}", "give NID_MESSAGE or hex"),
        ("radio: {NID_MESSAGE: 16, L_MESSAGE: 1024}", "L_MESSAGE is one number, 0 to 1023"),
        ("balises: {at_m: 9, telegrams: [{}]}", "NID_BG is missing"),
        ("balises: {at_m: 9, NID_BG: 2, telegrams: [{hex: A0}]}", "NID_BG cannot be given"),
        (f"balises: {{at_m: 9, telegrams: [{{hex: {'A0' * 128}}}]}}", "the most is 104"),
        ("connection: off", "cut"),
        ("enter: {}", "a step enters one of driver_id"),
        ("enter: {level: L1, running_number: 4}", "a step enters one of"),
        ("enter: {rbc: central}", "expected last, or an identity"),
        ("dmi: {symbol: MO99}", "such as MO11"),
        ("state: {version: 7.0}", "expected 1.0, 1.1, 2.0, 2.1"),
        ("wait_s: {3.6.0: 1}", "there is no value for SRS 3.4.0"),
        ("wait_s: {3.4.0: 1, 3.5.0: 2}", '"3.5.0" is no baseline'),
    ],
)
def test_a_mistake_is_refused_with_its_line(case_of, step, cause):
    with pytest.raises(InputError, match=r"own\.yaml:6: ") as refusal:
        case_of(f"- {step}\n- dmi: {{mode: FS}}")
    assert cause in str(refusal.value)


@pytest.mark.parametrize("name", ["3130233.3", "3130237.4"])
def test_a_shipped_case_finds_a_unit_that_hangs_up_at_the_end(name):
    def hang_up(kernel):
        if kernel.display.supervision.status:
            kernel.radio_requests.append(RadioEvent(Primitive.DISCONNECT, (1, 1)))

    failure = run_case(CASES[name], Level.TWO, CASES[name].combinations[0][1], altered(hang_up))
    assert "(At the end, " in failure.failure and "saw connection none" in failure.failure


@contextmanager
def released_device():
    """Our kernel behind only those fields that the released contract has."""

    class Device(_Device):
        def Open(self, request, context):
            super().Open(request, context)
            return wire.OpenResponse()

        def Cycle(self, request, context):
            assert all(each.ListFields()[0][0].number <= 9 for each in request.inputs)
            response = super().Cycle(request, context)
            response.dmi.ClearField("symbols")
            if response.dmi.HasField("supervision"):
                response.dmi.supervision.ClearField("time_to_indication_s")
            return response

    server = grpc.server(ThreadPoolExecutor(1))
    service.add_DeviceServiceServicer_to_server(Device(Kernel), server)
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        yield f"127.0.0.1:{port}"
    finally:
        server.stop(None).wait()


@pytest.mark.slow
def test_what_the_released_contract_lacks_neither_passes_nor_fails(write_case, tmp_path, capsys):
    steps = {
        "cut": CUT + "- state: {connection: none, version: 2.0}",
        "symbol": "- {step: 4, dmi: {symbol: MO11}, never: true}",
        "time": "- dmi: {time_to_indication_s: none}",
        "limits": SR_LIMITS + "- dmi: {mode: FS}",
    }
    files = [
        write_case(text, f"format: 1\nname: {name}\ncombinations: {{L2: FS}}\n", f"{name}.yaml")
        for name, text in steps.items()
    ]
    with released_device() as address:
        assert run_cases(files, tmp_path / "out.xml", address, SRS_3_4_0) == 0
        with connect(address) as unit:
            verdict = run_case(CASES["3130237.4"], Level.TWO, Mode.FS, unit)
    assert (verdict.failure, verdict.unobserved) == (None, None)
    printed = capsys.readouterr().out
    assert "symbol[L2-FS] step 4: the unit does not report the DMI's symbol" in printed
    assert printed.endswith("1 of 4 combinations passed; 3 could not be observed on this unit\n")
    tests = ElementTree.parse(tmp_path / "out.xml").iter("testcase")
    assert [[each.tag for each in test] for test in tests] == [[], *[["skipped"]] * 3]
