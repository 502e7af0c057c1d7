"""The test environment of SUBSET-092-2: a peer that builds its SaPDUs by the tables of SUBSET-037.

It shares no code with the safety layer, and chains its MAC with the library's own CBC mode.
"""

from cryptography.hazmat.decrepit.ciphers.algorithms import TripleDES
from cryptography.hazmat.primitives.ciphers import Cipher, modes

from etcsim.euroradio import Identity, Key, Primitive
from etcsim.euroradio.safety import Event, SafetyLayer, State

KMAC = bytes(range(1, 49, 2))
RBC, ENGINE = bytes.fromhex("123456"), bytes.fromhex("987654")  # 5.1.1.6, 5.1.1.7
RA, RB = b"respondr", b"initiatr"
RBC_ID = Identity.of_rbc(0x123456 >> 14, 0x123456 & 0x3FFF)
ENGINE_ID = Identity.of_engine(0x987654)
K1, K2, K3 = KMAC[:8], KMAC[8:16], KMAC[16:]


def des(key, block):
    return Cipher(TripleDES(key * 3), modes.CBC(bytes(8))).encryptor().update(block)[-8:]


def undo_des(key, block):
    return Cipher(TripleDES(key * 3), modes.ECB()).decryptor().update(block)


# 7.2.3.2.4.15
KS1 = des(K3, undo_des(K2, des(K1, RA[:4] + RB[:4])))
KS2 = des(K3, undo_des(K2, des(K1, RA[4:] + RB[4:])))
KS3 = des(K1, undo_des(K2, des(K3, RA[:4] + RB[:4])))


def mac(receiver, m):
    """7.2.3.2.1.1"""
    text = (3 + len(m)).to_bytes(2) + receiver + m
    return des(KS3, undo_des(KS2, des(KS1, text + bytes(-len(text) % 8))))


def au1(header=0b010_0001_0, feature=1):
    return bytes([header, *ENGINE, feature, *RB])


def au2(header=0b001_0010_1, feature=1, responder=RBC):
    text = bytes([header, *responder, feature, *RA])
    return text + mac(ENGINE, text + RB + ENGINE)


def au3(header=0b000_0011_0):
    return bytes([header]) + mac(RBC, bytes([header]) + RB + RA)


def ar(header=0b000_1001_1):
    return bytes([header]) + mac(ENGINE, bytes([header]))


def dt(receiver, message, header=None):
    text = bytes([0b000_0101_0 | (receiver == ENGINE) if header is None else header]) + message
    return text + mac(receiver, text)


def di(receiver, reason, sub_reason):
    return bytes([0b000_1000_0 | (receiver == ENGINE), reason, sub_reason])


def spoilt(pdu):
    return pdu[:-1] + bytes([pdu[-1] ^ 1])


def key_for(number):
    return Key(KMAC) if number in (RBC_ID.number, ENGINE_ID.number) else None


def plain(outputs):
    """Each as (primitive, data), or with a reason as (primitive, code, sub-code)."""
    return [(o.primitive, *(o.reason[:2] if o.reason else [o.data])) for o in outputs]


class Iut:
    """The implementation under test, brought into a state as the train or as the RBC."""

    def __init__(self, own, state, keys=key_for):
        self.own, self.peer = own, ENGINE if own == RBC else RBC
        if own == RBC:
            self.layer = SafetyLayer(RBC_ID, keys, RA)
            steps = [
                (Event.T_CONNECT_INDICATION, au1()),
                (Event.T_DATA, au3()),
                (Event.CONNECT_RESPONSE, b""),
            ]
        else:
            self.layer = SafetyLayer(ENGINE_ID, keys, RB)
            steps = [
                (Event.CONNECT_REQUEST, RBC),
                (Event.T_CONNECT_CONFIRM, au2()),
                (Event.T_DATA, ar()),
            ]
        while self.layer.state is not state:
            self.layer.handle(*steps.pop(0))

    def gets(self, event, data=b""):
        """The primitives of SUBSET-037 that follow. A refusal is ours, and only for the log."""
        outputs = plain(self.layer.handle(event, data))
        return [each for each in outputs if each[0] is not Primitive.REFUSAL]

    @property
    def is_idle(self):
        return self.layer.state is State.IDLE
