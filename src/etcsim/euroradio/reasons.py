"""Why a connection ends or a frame is discarded: SUBSET-037 tables 28 to 37."""

from typing import Final, NamedTuple


class Reason(NamedTuple):
    """A reason code and its sub-reason code, in words and with the clause that gives them."""

    code: int
    sub_code: int
    text: str
    clause: str


_BY_CODES: dict[tuple[int, int], Reason] = {}


def _listed(code: int, sub_code: int, table: int, text: str) -> Reason:
    reason = _BY_CODES[code, sub_code] = Reason(code, sub_code, text, f"SUBSET-037 table {table}")
    return reason


NORMAL_RELEASE: Final = _listed(0, 0, 28, "normal release")
NETWORK_ERROR: Final = _listed(1, 1, 29, "the transport connection failed or was closed")
MISSING_KEY: Final = _listed(3, 2, 30, "there is no authentication key for the peer")
SAFETY_FEATURE: Final = _listed(3, 29, 30, "the safety feature is not supported")
DT_MAC: Final = _listed(4, 1, 31, "wrong MAC in a message")
AU2_MAC: Final = _listed(4, 2, 31, "wrong MAC in AU2, as when the two keys differ")
AU3_MAC: Final = _listed(4, 3, 31, "wrong MAC in AU3")
AR_MAC: Final = _listed(4, 4, 31, "wrong MAC in AR")
AUTHENTICATION_REPLAYED: Final = _listed(5, 1, 32, "an authentication message came again")
FLAG_0_FOR_1: Final = _listed(6, 1, 33, "the direction flag is 0 instead of 1")
FLAG_1_FOR_0: Final = _listed(6, 2, 33, "the direction flag is 1 instead of 0")
TIME_OUT: Final = _listed(7, 3, 34, "the connection was not set up within T_estab")
INVALID_FIELD: Final = _listed(8, 1, 35, "the type of the SaPDU is invalid")
WRONG_RESPONDER: Final = _listed(8, 4, 35, "another ETCS identity answered than was called")
INVALID_AU1: Final = _listed(8, 5, 35, "AU1 is from the wrong type of equipment")
NOT_AU2: Final = _listed(9, 1, 36, "AU1 was not answered by AU2")
NOT_AU3: Final = _listed(9, 2, 36, "AU2 was not answered by AU3")
NOT_AR: Final = _listed(9, 3, 36, "AU3 was not answered by AR")
AU1_LENGTH: Final = _listed(10, 1, 37, "AU1 has the wrong length")
AU2_LENGTH: Final = _listed(10, 2, 37, "AU2 has the wrong length")
AU3_LENGTH: Final = _listed(10, 3, 37, "AU3 has the wrong length")
DT_LENGTH: Final = _listed(10, 5, 37, "a message is empty, or longer than 1023 octets")
AR_LENGTH: Final = _listed(10, 8, 37, "AR has the wrong length")
UNKNOWN: Final = Reason(127, 127, "a SaPDU was malformed or out of turn", "SUBSET-037 7.3.3.5.7")

# What the adaptation layer finds is a network error to the safety layer (SUBSET-037 7.3.3.5.4).
CHECKSUM: Final = Reason(1, 1, "wrong checksum in a frame's header", "SUBSET-098 6.7.1.1.3")
FRAME_LENGTH: Final = Reason(1, 1, "a frame has an impossible length", "SUBSET-098 6.4.5.1.5")
FRAME_TYPE: Final = Reason(1, 1, "a frame is of an unknown type", "SUBSET-098 6.4.5.1.5")
FRAME_REPEATED: Final = Reason(1, 1, "a frame was repeated or overtaken", "SUBSET-098 6.6.2.2.3")
NO_CALL: Final = Reason(1, 1, "the first frame is not a call", "SUBSET-098 6.5.2.4.2")


def given_by_peer(code: int, sub_code: int) -> Reason:
    """The reason in a DI SaPDU. The sub-reason of a normal release is the user's own (5.4.1.5)."""
    known = _BY_CODES.get((code, sub_code if code else 0))
    text = known.text if known else "a reason that is not known here"
    return Reason(code, sub_code, f"the peer gave: {text}", (known or UNKNOWN).clause)
