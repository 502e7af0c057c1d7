"""Passes the recorder's records to each train's account, and its losses to the recording."""

import re
from typing import Final

from etcsim.railway.plan import Plan
from etcsim.recording.records import BodyRecord, EventRecord, SampleRecord
from etcsim.recording.writer import RecordingWriter
from etcsim.wire.v1.command_pb2 import Command
from etcsim_recorder.losses.account import Account
from etcsim_recorder.losses.holds import Holds
from etcsim_recorder.losses.orders import Orders

_LEAST_S: Final = 0.5
_ABOUT_TO_STAND_MS: Final = 2.0
_OF_A_TRAIN: Final = frozenset(
    {"entered", "changed_ends", "departed", "left_stop", "stopped", "arrived", "left"}
    | {"new_mission", "uncoupled"}
)


class Ledger:
    """The accounts of the trains that have not left."""

    def __init__(self, plan: Plan, writer: RecordingWriter) -> None:
        self._plan = plan
        self._writer = writer
        self._holds = Holds()
        self._orders = Orders()
        self._accounts = {
            name: Account(plan, train, self._holds, self._orders)
            for name, train in plan.trains.items()
        }

    def sample(self, t_ms: int, train: str, sample: SampleRecord) -> None:
        account = self._accounts.get(train)
        if account is not None and (
            sample.status != "NoS"
            or account.is_watched
            or sample.mode != "FS"
            or sample.speed_ms < _ABOUT_TO_STAND_MS
            or self._orders.all
        ):
            account.sample(t_ms, sample)

    def body(self, train: str, body: BodyRecord) -> None:
        if account := self._accounts.get(train):
            account.body(body)

    def command(self, t_ms: int, command: Command) -> None:
        self._orders.follow(t_ms, command)

    def event(self, t_ms: int, source: str, event: EventRecord) -> None:
        kind = event.kind
        if kind == "route":
            detail = event.detail()
            self._route(
                t_ms, detail.get("train", ""), detail.get("route", ""), detail.get("state", "")
            )
        elif kind == "waiting":
            detail = event.detail()
            if account := self._accounts.get(detail.get("train", "")):
                account.named = detail.get("held_by") or self._train_in(detail.get("cause", ""))
        elif kind in _OF_A_TRAIN and (account := self._accounts.get(source)):
            account.event(t_ms, kind, event.detail())
            self._write(source, account)
            if kind == "left":
                del self._accounts[source]

    def close(self, t_ms: int) -> None:
        """Settle the trains that have not arrived."""
        for name, account in self._accounts.items():
            account.close(t_ms)
            self._write(name, account, until_ms=t_ms)

    def _route(self, t_ms: int, train: str, route: str, state: str) -> None:
        found, account = self._plan.routes.get(route), self._accounts.get(train)
        if found is None:
            return
        if state == "set":
            self._holds.set(t_ms, train, found)
        else:
            self._holds.release(t_ms, train, found)
        if account and state == "set":
            account.route_set(t_ms, found)
        elif account and state == "cancelled":
            account.route_cancelled(found)

    def _train_in(self, cause: str) -> str:
        return next((word for word in re.split(r"[ ,;]+", cause) if word in self._plan.trains), "")

    def _write(self, train: str, account: Account, until_ms: float = float("inf")) -> None:
        for it in account.settled:
            if it.lost_s >= _LEAST_S and it.from_ms < until_ms:
                (kind, name), (track, at_m, _) = it.cause, it.place
                self._writer.loss(train, it.from_ms, it.to_ms, it.lost_s, kind, name, track, at_m)
        account.settled.clear()
