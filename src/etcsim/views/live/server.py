"""Runs the live view's HTTP server in a thread of its own."""

import socket
import threading
from pathlib import Path

import uvicorn

from etcsim.errors import InputError
from etcsim.federation.pace import Pace
from etcsim.views.live.app import Audience, build_app
from etcsim.views.live.helm import LiveHelm


class LiveView:
    """Holds its port from construction, and answers from `start` to `stop`."""

    def __init__(
        self,
        path: Path,
        host: str,
        port: int,
        pace: Pace | None = None,
        helm: LiveHelm | None = None,
    ) -> None:
        try:
            self._socket = socket.create_server((host, port))
        except OSError as error:
            cause = str(error.strerror).partition(" (while")[0]
            raise InputError(
                f"the live view cannot listen on port {port}: {cause}; choose another port"
            ) from None
        self.port: int = self._socket.getsockname()[1]
        self._audience = Audience()
        self._is_live = pace is not None
        config = uvicorn.Config(
            build_app(path, pace, self._audience, helm),
            lifespan="off",
            ws="none",
            log_config=None,
            access_log=False,
            timeout_graceful_shutdown=1,
        )
        self._server = uvicorn.Server(config)
        self._thread = threading.Thread(
            target=self._server.run, args=([self._socket],), name="live view", daemon=True
        )

    def start(self) -> None:
        """Begin to answer."""
        self._thread.start()

    def wait(self) -> None:
        """Block for as long as it serves."""
        self._thread.join()

    def stop(self) -> None:
        """Tell the open pages, finish the requests in hand, and give the port back."""
        if self._is_live:
            self._audience.dismiss()
        self._server.should_exit = True
        if self._thread.is_alive():
            self._thread.join(timeout=3)
        self._socket.close()
