"""Reads the options of `etcsim run` that join real equipment to the radio."""

import os
import socket
from collections.abc import Collection, Sequence
from pathlib import Path

from etcsim.errors import InputError
from etcsim.euroradio.ale import PORT
from etcsim.federation.radio.key_file import read_keys
from etcsim.federation.radio.outside import Outside
from etcsim.federation.request import LOOPBACK
from etcsim.railway.plan import Plan


def outside_of(
    plan: Plan,
    *,
    calls: Sequence[str],
    listens: Sequence[str],
    trains: Sequence[str],
    keys: Path | None,
    paced: bool,
) -> Outside:
    """Checks the options, reads the keys, and begins to listen."""
    if bool(listens) != bool(trains):
        raise InputError("--listen and --outside go together: an RBC, and a train that calls it")
    if not (calls or listens):
        raise InputError("--keys is for --call or --listen; a simulated radio draws its own keys")
    if not paced:
        raise InputError("real equipment needs a paced run; add --realtime 1")
    if keys is None:
        raise InputError("--call and --listen need the authentication keys; add --keys FILE")
    for train in trains:
        _check_name("--outside", "train", train, plan.trains)
        _check_stands(train, plan)
    called, listening = _addresses("--call", calls, plan), _addresses("--listen", listens, plan)
    for rbc in called.keys() & listening.keys():
        raise InputError(f'RBC "{rbc}" is outside for --call, so it cannot also --listen')
    pairs = [(train, rbc) for rbc in called for train in plan.trains if train not in trains]
    pairs += [(train, rbc) for rbc in listening for train in trains]
    by_pair = read_keys(keys, pairs)
    listeners = {rbc: _listen(rbc, address) for rbc, address in listening.items()}
    return Outside(called, listeners, frozenset(trains), by_pair)


def _check_stands(train: str, plan: Plan) -> None:
    """A real unit cannot be given a speed, and its train is followed only from stand to stand."""
    missions = plan.trains[train].missions
    if plan.trains[train].couples:
        raise InputError(f'--outside: "{train}" joins or splits, which needs a simulated vehicle')
    for call in (call for mission in missions for call in mission.calls):
        if call.passes:
            key = "pass" if call.index else "enters_kmh"
            raise InputError(
                f'--outside: "{train}" has {key} at "{call.stop}", but a train with a real unit '
                f"must stand at each of its stops; take {key} out, or simulate its unit"
            )


def _addresses(option: str, values: Sequence[str], plan: Plan) -> dict[str, tuple[str, int]]:
    """Each value is RBC, RBC=PORT, RBC=HOST or RBC=HOST:PORT."""
    addresses = {}
    for value in values:
        rbc, _, place = value.partition("=")
        _check_name(option, "RBC", rbc, plan.rbcs)
        if rbc in addresses:
            raise InputError(f'{option}: RBC "{rbc}" is given twice')
        host, _, port = f":{place}".partition(":") if place.isdigit() else place.partition(":")
        port, lowest = port or str(PORT), 1 if option == "--call" else 0
        if not (port.isdecimal() and len(port) <= 5 and lowest <= int(port) <= 65535):
            raise InputError(
                f"{option} {value}: write RBC=HOST:PORT, with a host name or an IPv4 address, "
                f"and a port from {lowest} to 65535"
            )
        try:
            addresses[rbc] = socket.gethostbyname(host or LOOPBACK), int(port)
        except (OSError, UnicodeError):
            raise InputError(f'{option} {value}: the host "{host}" is not known') from None
    return addresses


def _check_name(option: str, kind: str, name: str, known: Collection[str]) -> None:
    if name not in known:
        some = ", ".join(list(known)[:10]) or "none"
        raise InputError(f'{option}: the scenario has no {kind} "{name}"; it has {some}')


def _listen(rbc: str, address: tuple[str, int]) -> socket.socket:
    try:
        return socket.create_server(address)
    except OSError as error:
        why = os.strerror(error.errno) if error.errno else error
        raise InputError(f"--listen {rbc}: cannot use {address[0]}:{address[1]}: {why}") from None
