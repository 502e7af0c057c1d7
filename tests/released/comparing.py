"""What the released version wrote, against what this one writes."""

import sqlite3
from contextlib import closing


def lost(old, new, path=""):
    """Where JSON-like `new` lacks a value of `old`, or has another. It may have more."""
    if isinstance(old, dict | list) and isinstance(new, type(old)):
        old, new = (it if isinstance(it, dict) else dict(enumerate(it)) for it in (old, new))
        paths = {key: f"{path}[{key}]" if isinstance(key, int) else f"{path}.{key}" for key in old}
        return [
            found
            for key, value in old.items()
            for found in (lost(value, new[key], paths[key]) if key in new else [paths[key]])
        ]
    return [] if old == new else [path]


def columns_of_views(folder):
    """Of the recording in a run's folder, which is not written to."""
    uri = f"{(folder / 'run.sqlite').as_uri()}?immutable=1"
    with closing(sqlite3.connect(uri, uri=True)) as database:
        views = database.execute("SELECT name FROM sqlite_master WHERE type = 'view'").fetchall()
        return {
            view: [row[1] for row in database.execute(f"PRAGMA table_info({view})")]
            for (view,) in views
        }
