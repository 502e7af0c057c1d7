"""Logs as one JSON object a line, each with the simulated time of its process."""

import json
import logging
from collections.abc import Callable
from datetime import UTC, datetime


class JsonLines(logging.Formatter):
    """Whoever runs a core sets the two attributes once it knows them."""

    def __init__(self) -> None:
        super().__init__()
        self.service = "conductor"
        self.now_ms: Callable[[], int] = lambda: 0

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "service": self.service,
            "t_s": self.now_ms() / 1000,
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line)


def start_logging(level: str) -> JsonLines:
    """Log to standard error from that level upwards, or not at all for "off"."""
    lines = JsonLines()
    handler = logging.StreamHandler()
    handler.setFormatter(lines)
    logger = logging.getLogger("etcsim")
    logger.handlers = [handler]
    logger.propagate = False
    logger.setLevel(logging.CRITICAL + 1 if level == "off" else level.upper())
    return lines
