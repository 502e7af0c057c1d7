"""Chooses how SQLite keeps a recording whole while it is written.

With a write-ahead log, readers never block the run, and a kill needs no repair. But the log's
index is shared memory, which does not work over a network (sqlite.org/wal.html, "Overview").
There a rollback journal takes its place, and the run waits for whoever is reading.
"""

import re
import sqlite3
from contextlib import suppress
from pathlib import Path
from typing import Final

MOUNTS = Path("/proc/self/mounts")

_OVER_A_NETWORK: Final = re.compile(
    r"nfs\d?|cifs|smb\w*|9p|afs|ceph|lustre|gpfs|beegfs|vboxsf|virtiofs"
    r"|fuse\.(sshfs|glusterfs|ceph-fuse|rclone|s3fs|gcsfuse|grpcfuse)"
)
_PATIENCE_WITH_READERS_MS: Final = 20_000
"""Less than a run's usual time-out, which would blame the recorder."""


def choose_journal(db: sqlite3.Connection, path: Path) -> None:
    """For a new database at that path."""
    if _is_over_a_network(path.resolve()):
        db.execute(f"PRAGMA busy_timeout = {_PATIENCE_WITH_READERS_MS}")
    else:
        db.execute("PRAGMA journal_mode = WAL")


def _is_over_a_network(path: Path) -> bool:
    """Known from Linux's table of mounts, or from a Windows path that names a host."""
    kinds = {}
    with suppress(OSError):
        for line in MOUNTS.read_text(encoding="utf-8", errors="surrogateescape").splitlines():
            _, place, kind, *_ = line.split(" ")
            kinds[Path(re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), place))] = kind
    kind = next((kinds[folder] for folder in path.parents if folder in kinds), "")
    return path.drive.startswith("\\\\") or _OVER_A_NETWORK.fullmatch(kind) is not None
