"""The live view's pages, data and controls over HTTP."""

import json
import math
import threading
import time
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Final
from urllib.parse import urlsplit

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, Response
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Receive, Scope, Send

from etcsim.errors import InputError
from etcsim.federation.pace import Pace
from etcsim.recording.reader import Recording
from etcsim.views.live import frames
from etcsim.views.live.helm import LiveHelm
from etcsim.views.report.layouts import layouts
from etcsim.views.report.railway import Json, railway

_LOOPBACK: Final = frozenset({"127.0.0.1", "localhost", "::1"})
_POLICY: Final = (
    "default-src 'self'; script-src 'self' 'unsafe-inline'; img-src data:; frame-ancestors 'none'"
)
_STEP_MS: Final = 1000
"""A sample's worth."""

_LONGEST_COMMAND: Final = 65_536
_WATCHING_S: Final = 3.0
_OTHERS_S: Final = 0.3
"""Long enough for any other open page to ask once more."""


class _OwnOriginOnly:
    """Keeps other sites that are open in the same browser away from the run.

    They can send requests here, but not with our origin; and one that points its own name at
    this address (DNS rebinding) gives itself away by that name.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        try:
            is_ours = urlsplit(f"//{host}").hostname in _LOOPBACK and "@" not in host
        except ValueError:
            is_ours = False
        if is_ours and headers.get("origin", f"http://{host}") == f"http://{host}":
            await self._app(scope, receive, send)
        else:
            refusal = "The live view answers only its own page, at 127.0.0.1 or localhost."
            await PlainTextResponse(refusal, 403)(scope, receive, send)


class Audience:
    """Lets the server tell the pages that watch a run of its end, before it stops answering."""

    def __init__(self) -> None:
        self._asked_s = -math.inf
        self._ended = False
        self._told = threading.Event()

    def asks(self) -> bool:
        """A page wants a frame. Returns whether that is the last."""
        self._asked_s = time.monotonic()
        if self._ended:
            self._told.set()
        return self._ended

    def dismiss(self) -> None:
        """Returns at once if nobody is watching."""
        self._ended = True
        if time.monotonic() - self._asked_s < _WATCHING_S and self._told.wait(_WATCHING_S):
            time.sleep(_OTHERS_S)


class _Endpoints:
    def __init__(
        self, path: Path, pace: Pace | None, audience: Audience, helm: LiveHelm | None
    ) -> None:
        self._path, self._pace, self._audience, self._helm = path, pace, audience, helm
        self._railway = cache(self._read_railway)
        self._latest: tuple[object, Json] = (None, {})

    def page(self, _: Request) -> Response:
        page = files(__package__).joinpath("web", "index.html").read_text(encoding="utf-8")
        return HTMLResponse(page, headers={"Content-Security-Policy": _POLICY})

    def railway(self, _: Request) -> Response:
        return JSONResponse(self._railway())

    def frame(self, request: Request) -> Response:
        asked = request.query_params
        wanted_s = _whole(asked["t"]) if "t" in asked else math.inf
        train, own = asked.get("train", ""), "own" in asked
        ended = self._audience.asks()
        with Recording(self._path) as recording:
            last_s, complete = frames.last_second(recording), recording.complete
            t_s = int(min(wanted_s, last_s))
            # A page asks several times a second, and what a past second holds never changes.
            key, frame = self._latest
            if key != (t_s, train, own) or not t_s:
                frame = frames.frame(recording, t_s, train, only_its_log=own)
                self._latest = (t_s, train, own), frame
        pace = self._pace and {"paused": self._pace.paused, "factor": self._pace.factor}
        run = {"last_s": last_s, "complete": complete, "pace": pace, "ended": ended}
        return JSONResponse(frame | run)

    def troubles(self, _: Request) -> Response:
        with Recording(self._path) as recording:
            return JSONResponse(frames.troubles(recording))

    def layouts(self, _: Request) -> Response:
        return JSONResponse(layouts())

    async def control(self, request: Request) -> Response:
        if self._pace is None:
            raise HTTPException(409, "This is a replay: there is no run to control.")
        match request.path_params["action"]:
            case "pause":
                self._pace.pause()
            case "resume":
                self._pace.resume()
            case "step":
                self._pace.step(_STEP_MS)
            case "speed":
                self._pace.set_factor(_factor(request.query_params.get("factor", "")))
            case _:
                raise HTTPException(404, "The controls are pause, resume, step and speed.")
        return Response(status_code=204)

    def signal_box(self, _: Request) -> Response:
        return JSONResponse(self._helm and self._helm.signal_box())

    async def command(self, request: Request) -> Response:
        if self._helm is None:
            raise HTTPException(409, "This run takes no commands: give --drive or --signaller.")
        body = b""
        async for chunk in request.stream():
            body += chunk
            if len(body) > _LONGEST_COMMAND:
                raise HTTPException(413, f"A command has at most {_LONGEST_COMMAND:,} bytes.")
        try:
            entry = json.loads(body)
        except (ValueError, RecursionError):
            entry = None
        if not isinstance(entry, dict):
            raise HTTPException(400, 'A command is an action or a fault as JSON: {"kind": ...}.')
        try:
            return JSONResponse({"at_s": await run_in_threadpool(self._helm.do, entry)})
        except InputError as error:
            # Names in the refusal are the sender's own, and may be no valid Unicode.
            return Response(json.dumps({"refusal": str(error)}), 422, media_type="application/json")

    def _read_railway(self) -> Json:
        with Recording(self._path) as recording:
            return railway(recording.layout)


def _whole(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 15):
        raise HTTPException(400, f"Expected a whole number, not {json.dumps(text[:20])}.")
    return int(text)


def _factor(text: str) -> float | None:
    if text == "max":
        return None
    try:
        factor = float(text)
    except ValueError:
        factor = math.nan
    if not 0.01 <= factor <= 100_000:
        raise HTTPException(400, 'The factor is a number from 0.01 to 100000, or "max".')
    return factor


def _unreadable(_: Request, error: Exception) -> Response:
    return PlainTextResponse(str(error), 503)


def build_app(
    path: Path, pace: Pace | None, audience: Audience, helm: LiveHelm | None = None
) -> Starlette:
    """Serves the recording at `path`. With `pace` it is live, and with `helm` it takes commands."""
    endpoints = _Endpoints(path, pace, audience, helm)
    return Starlette(
        routes=[
            Route("/", endpoints.page),
            Route("/api/railway", endpoints.railway),
            Route("/api/frame", endpoints.frame),
            Route("/api/troubles", endpoints.troubles),
            Route("/api/layouts", endpoints.layouts),
            Route("/api/control/{action}", endpoints.control, methods=["POST"]),
            Route("/api/signal-box", endpoints.signal_box),
            Route("/api/command", endpoints.command, methods=["POST"]),
            Mount("/shared", StaticFiles(packages=[("etcsim.views.report", "web")])),
            Mount("/live", StaticFiles(packages=[("etcsim.views.live", "web")])),
        ],
        middleware=[Middleware(_OwnOriginOnly)],
        exception_handlers={InputError: _unreadable},
    )
