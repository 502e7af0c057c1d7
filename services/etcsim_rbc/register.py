"""The trains that an RBC knows of, and which of them a call or a name belongs to."""

from etcsim.federation.topology import name_of
from etcsim.wire.v1.envelope_pb2 import Envelope
from etcsim.wire.v1.interlocking_rbc_pb2 import Way
from etcsim.wire.v1.radio_pb2 import RadioFrame
from etcsim_rbc.authority import AuthorityEvent
from etcsim_rbc.radio import Radio, RadioLink
from etcsim_rbc.session import Session, SessionEvent, SessionOrders
from etcsim_rbc.train import SupervisedTrain


class Register:
    """A train is its NID_ENGINE. A new caller is anonymous until its first message gives that."""

    def __init__(self, radio: Radio, orders: SessionOrders) -> None:
        self._radio = radio
        self._orders = orders
        self.trains: dict[int, SupervisedTrain] = {}
        self._described: dict[str, SupervisedTrain] = {}
        """By the interlocking's name for it."""
        self._engines: dict[str, int] = {}
        """The NID_ENGINE that last spoke from each address."""
        self._calls: dict[str, SupervisedTrain | None] = {}
        """The connections that are up, by address."""

    def train(self, engine: int) -> SupervisedTrain:
        """The train with this NID_ENGINE, which may be new."""
        if engine not in self.trains:
            link = RadioLink(self._radio)
            session = Session(f"NID_ENGINE {engine}", link, self._orders, self._radio.outbox)
            self.trains[engine] = SupervisedTrain(engine, session)
        return self.trains[engine]

    def named(self, name: str) -> SupervisedTrain | None:
        """The train that the interlocking has given this name in a way."""
        return self._described.get(name)

    def owner_of(self, way: Way) -> SupervisedTrain:
        """The train that a way with routes is for."""
        train = self._described[way.train] = self.train(way.nid_engine)
        train.session.train = way.train
        return train

    def connect(self, address: str, now_ms: int) -> None:
        """Answer a call. A session that was established goes on (SUBSET-026 3.5.4)."""
        self.disconnect(address)
        self._calls[address] = None
        self._signal(address, RadioFrame.KIND_CONNECT_CONFIRM, now_ms)
        if address in self._engines:
            # It has called before, so its session goes on at once (SUBSET-026 3.5.4).
            self.caller(address, self._engines[address])

    def disconnect(self, address: str) -> None:
        """The caller has hung up."""
        train = self._calls.pop(address, None)
        if train is not None and train.link.address == address:
            train.link.is_connected = False

    def is_connected(self, address: str) -> bool:
        return address in self._calls

    def caller(self, address: str, engine: int) -> SupervisedTrain:
        """The train whose message has come over a connection."""
        train = self._calls[address]
        if train is None or train.engine != engine:
            self.disconnect(address)
            train = self._calls[address] = self.train(engine)
            self._engines[address] = engine
            if self._described.get(train.name) is not train:
                train.session.train = name_of(address)
            train.link.address, train.link.is_connected = address, True
            # It may have missed something while it had no connection.
            train.authority.handle(AuthorityEvent.OUTDATED)
        return train

    def hang_up(self, now_ms: int) -> None:
        """Drop every connection, and forget every session."""
        for address in list(self._calls):
            self.disconnect(address)
            self._signal(address, RadioFrame.KIND_DISCONNECT, now_ms)
        self._engines.clear()
        for train in self.trains.values():
            train.reset_session(SessionEvent.RBC_DOWN, now_ms)

    def _signal(self, address: str, kind: "RadioFrame.Kind.ValueType", now_ms: int) -> None:
        self._radio.outbox.send(now_ms, address, Envelope(radio=RadioFrame(kind=kind)))
