"""The short cut for frequent messages gives what the tables give, or leaves it to them."""

import math
from random import Random

import pytest

from etcsim.language import DecodeError, Direction, EncodeError, GroupId, Level, Mode, express
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.mapping.messages import read_message, write_message
from etcsim.language.raw.messages import MESSAGES
from etcsim.language.states import Validity
from tests.language.test_properties import a_message


def by_the_tables(work, argument):
    try:
        return work(argument)
    except (DecodeError, EncodeError):
        return "refused"


def encoded(message):
    return by_the_tables(lambda each: MESSAGES[2].encode(write_message(each)), message)


def decoded(data):
    return by_the_tables(lambda each: read_message(MESSAGES[2].decode(each)), data)


def a_report(random):
    def mostly(usual, *others):
        return usual if random.random() < 0.95 else random.choice(others)

    def metres(most):
        edges = (0.0, -0.01, 0.05, 3276.6, 3276.64, 3276.66, 3276.7, 32766.4, 4e5, math.inf)
        return mostly(round(random.uniform(0, most), random.choice((1, 2, 9))), *edges, math.nan)

    integrity = random.choice(list(p.Integrity))
    length_m = metres(900) if integrity in (1, 2) else None
    return p.PositionReport(
        random.choice(list(Mode)),
        mostly(Level.TWO, *Level),
        mostly(GroupId(random.randrange(1024), 7), None, GroupId(1024, 1), GroupId(1, -1)),
        metres(6000),
        *random.choices(list(Direction), k=2),
        metres(100),
        metres(100),
        mostly(random.choice((random.uniform(0, 90), 100 / 3.6)), 0.0, -1.0, 166.7, 170.0),
        random.choice(list(Direction)),
        integrity,
        mostly(length_m, None, 10.0),
        two_groups=mostly(False, True),
    )


def test_reports_requests_and_acknowledgements_are_encoded_alike():
    random, taken = Random(1), 0
    for _ in range(1500):
        header = {
            "time_ms": random.choice([random.randrange(10**9)] * 20 + [-10, 10 * 2**32]),
            "engine": random.choice([random.randrange(2**24)] * 20 + [-1, 2**24]),
        }
        reasons = m.RequestReason(random.randrange(32))
        for message in (
            m.TrainPositionReport(position=a_report(random), **header),
            m.AuthorityRequest(reasons, position=a_report(random), **header),
            m.Acknowledgement(random.randrange(-(10**9), 5 * 10**10), **header),
        ):
            if (data := express.encode(message)) is not None:
                taken += 1
                assert data == encoded(message), message
                assert express.decode_from_train(data) == decoded(data)
    assert taken > 2500


@pytest.mark.parametrize("number", [3, 132, 136, 146])
def test_sound_and_damaged_bits_are_decoded_alike(number):
    random, taken = Random(number), 0
    decode = express.decode_from_track if number == 3 else express.decode_from_train
    for _ in range(150):
        data = a_message(random, 2, number)[1]
        assert express.encode(decoded(data)) in (None, encoded(decoded(data)))
        flips = [1 << random.randrange(len(data) * 8) for _ in range(12)]
        for flip in (0, *flips):
            damaged = (int.from_bytes(data) ^ flip).to_bytes(len(data))
            if (message := decode(damaged)) is not None:
                taken += 1
                assert message == decoded(damaged), damaged.hex()
    assert taken > 100


def test_authorities_with_one_section_are_encoded_and_decoded_alike():
    random = Random(15)
    ends_m = (0.0, -0.01, 3276.69, 3276.7, 3276.79, 3276.8, 31_999.0, 32_767.9, 4e5, math.inf)
    gaps_m = (0.0, 0.04, -1.0, 50.0, 2999.9, 3276.8, math.nan)
    others = (
        {"target_speed_ms": 10.0},
        {"target_timeout_ms": 5000},
        {"end_timer": p.EndTimer(1000, 0.0)},
        {"overlap": p.Overlap(9000.0, 0.0)},
        {"danger_point": None},
        {"danger_point": p.DangerPoint(9000.0, p.ReleaseSpeed.NATIONAL)},
        {"sections": (p.Section(1.0, p.SectionTimer(1000, 0.5)),)},
        {"sections": (p.Section(1.0), p.Section(2.0))},
    )
    sound = 0
    for _ in range(600):
        end_m = random.choice([random.uniform(0, 9000)] * 20 + list(ends_m))
        fields = {
            "sections": (p.Section(end_m),),
            "danger_point": p.DangerPoint(end_m + random.choice([random.uniform(0, 99), *gaps_m])),
            "validity": random.choice(list(Validity)),
        } | random.choice([{}] * 20 + list(others))
        message = m.MovementAuthority(p.RadioAuthority(**fields), time_ms=0, lrbg=GroupId(1, 4))
        data = encoded(message)
        assert (express.encode(message) or "refused") == data, message
        if data != "refused":
            sound += 1
            for flip in (0, *(1 << random.randrange(93) for _ in range(8))):
                damaged = (int.from_bytes(data) ^ flip).to_bytes(len(data))
                assert express.decode_from_track(damaged) in (None, decoded(damaged))
            assert express.decode_from_track(data) == decoded(data)
    assert sound > 350


def test_a_remembered_packet_is_not_taken_for_that_of_another_country():
    """SUBSET-026 7.5.1.121: a group is in the country of the LRBG, unless one is named."""
    linking = p.Linking((p.Link(GroupId(1, 5), 100.0),))
    for country in (1, 2, 1):
        message = m.MovementAuthority(
            p.RadioAuthority((p.Section(500.0),)),
            time_ms=0,
            lrbg=GroupId(country, 4),
            packets=(linking,),
        )
        assert express.encode(message) == encoded(message)
        assert express.decode_from_track(encoded(message)) == message
