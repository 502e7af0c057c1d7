"""System version 2.1 as equipment speaks it (SUBSET-026 3.6.0)."""

import pytest

from etcsim.language import (
    DecodeError,
    EncodeError,
    GroupId,
    Telegram,
    Version,
    decode_telegram,
    decode_track_message,
    decode_train_message,
    encode_message,
    encode_telegram,
    inspect_telegram,
)
from etcsim.language import messages as m
from etcsim.language import packets as p
from etcsim.language.national import NationalValues, NoAdhesionLimit
from tests.language.bits import message, packet, telegram, to_train

V2_1 = Version(2, 1)


def established(*packets):
    return m.SessionEstablished(time_ms=12_000, engine=7, packets=packets)


def test_a_unit_names_its_versions_when_the_session_is_established():
    """7.4.3.3, 8.6.17"""
    bits = message(159, (7, 24), (2, 8), (40, 13), (33, 7), (1, 5), (17, 7))
    said = established(p.SupportedVersions((V2_1, Version(1, 1))))
    assert (encode_message(said, V2_1), decode_train_message(bits, V2_1)) == (bits, said)
    with pytest.raises(EncodeError, match="may not carry packet 2"):
        encode_message(said)
    with pytest.raises(DecodeError, match="packet 2 is unknown"):
        decode_train_message(bits)


def test_an_older_unit_gives_its_telephone_numbers_instead():
    """6.5.2.3.3.3"""
    said = established(p.TelephoneNumbers(("0049",)))
    assert decode_train_message(encode_message(said), V2_1) == said


def test_an_unknown_packet_is_skipped_only_above_the_highest_version_of_the_unit():
    """3.17.3.11"""
    unknown = packet(100, (5, 9))
    assert decode_telegram(telegram(unknown, version=33)).packets == ()
    assert decode_telegram(telegram(unknown, version=34), highest=V2_1).packets == ()
    assert decode_track_message(to_train(24, *unknown), Version(2, 2), highest=V2_1).packets == ()
    with pytest.raises(DecodeError, match="packet 100 is unknown"):
        decode_telegram(telegram(unknown, version=33), highest=V2_1)
    with pytest.raises(DecodeError, match="packet 100 is unknown"):
        decode_track_message(to_train(24, *unknown), V2_1, highest=V2_1)


@pytest.mark.parametrize(
    ("special", "code"),
    [("TARGET_INFORMATION", 61), ("TIME_TO_INDICATION", 62), ("NO_DISPLAY", 63)],
)
def test_the_special_values_of_reduced_adhesion_travel(special, code):
    """7.5.0.1 to 7.5.0.3"""
    values = NationalValues(slippery_freight_ms2=NoAdhesionLimit[special].as_ms2)
    order = p.NationalValuesOrder(values=values, countries=(3,))
    bits = encode_telegram(Telegram(GroupId(3, 100), (order,), version=V2_1))
    assert inspect_telegram(bits)["A_NVMAXREDADH3"] == code
    received = decode_telegram(bits).packets[0].values
    assert NoAdhesionLimit.of(received.slippery_freight_ms2) is NoAdhesionLimit[special]
    assert NoAdhesionLimit.of(3.0) is None
