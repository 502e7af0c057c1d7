"""The safety layer's primitives, as envelopes and events."""

from typing import Final

from etcsim.euroradio import Connection, Output, Primitive
from etcsim.wire.v1.radio_pb2 import RadioFrame

TO_TRANSPORT: Final = {
    Primitive.T_CONNECT_REQUEST: RadioFrame.KIND_CONNECT_REQUEST,
    Primitive.T_CONNECT_RESPONSE: RadioFrame.KIND_CONNECT_CONFIRM,
    Primitive.T_DATA: RadioFrame.KIND_DATA,
    Primitive.T_DISCONNECT: RadioFrame.KIND_DISCONNECT,
}
TO_RBC_CORE: Final = {
    Primitive.CONNECT_INDICATION: RadioFrame.KIND_CONNECT_REQUEST,
    Primitive.DATA: RadioFrame.KIND_DATA,
    Primitive.DISCONNECT: RadioFrame.KIND_DISCONNECT,
}
_STATES: Final = {
    Primitive.CONNECT_INDICATION: "authenticated",
    Primitive.CONNECT_CONFIRM: "connected",
    Primitive.DISCONNECT: "released",
    Primitive.REFUSAL: "refused",
    Primitive.REPORT: "discarded",
}


def event_of(output: Output) -> dict[str, object]:
    """The detail of the `euroradio` event for an output. It is empty if there is none."""
    if output.primitive not in _STATES:
        return {}
    detail: dict[str, object] = {"state": _STATES[output.primitive]}
    if (reason := output.reason) is not None:
        detail.update(reason=reason.code, sub_reason=reason.sub_code)
        if reason.code:
            detail.update(cause=reason.text, clause=reason.clause)
    return detail


def from_transport(connection: Connection, frame: RadioFrame) -> list[Output]:
    """Give a connection what has come over the simulated radio."""
    outputs = connection.receive(frame.data)
    if frame.kind == RadioFrame.KIND_DISCONNECT:
        outputs += connection.lose_transport()
    return outputs


def from_rbc_core(connection: Connection, frame: RadioFrame) -> list[Output]:
    """Do as an RBC core asks. An RBC calls no train."""
    if frame.kind == RadioFrame.KIND_DATA:
        return connection.send(frame.data)
    if frame.kind == RadioFrame.KIND_CONNECT_CONFIRM:
        return connection.accept()
    return connection.release() if frame.kind == RadioFrame.KIND_DISCONNECT else []
