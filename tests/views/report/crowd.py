"""A recording of very many trains, made of copies of one real train's ten minutes."""

import json
import sqlite3
from contextlib import closing

from etcsim.scenario.generating import SPACING_M, line_of_trains
from tests.simulation import simulate

_COPIES = "FROM {0}, (SELECT value AS n FROM json_each(?1)) WHERE {1}"
_NAME = "replace({0}, 'T1', 'T' || (n + 1))"


def crowd(folder, trains):
    (folder / "one.yaml").write_text(line_of_trains(3, 1, 600))
    simulate(folder / "one.yaml", folder / "run")
    (folder / "run" / "summary.json").unlink()
    with closing(sqlite3.connect(folder / "run" / "run.sqlite")) as db, db:
        others = json.dumps(list(range(1, trains)))
        ahead = f"n * {SPACING_M}"
        moved = f"json_set(stretches, '$[0][1]', stretches ->> '$[0][1]' + {ahead},"
        moved += f" '$[0][2]', stretches ->> '$[0][2]' + {ahead})"
        changes = {
            "sample_rows": {"position_mm": f"position_mm + 1000 * {ahead}"},
            "body_rows": {"stretches": moved},
            "message_rows": {},
            "event_rows": {},
        }
        for table, changed in changes.items():
            changed |= {name: _NAME.format(name) for name in ("train", "sender", "receiver")}
            changed |= {"id": "NULL", "source": _NAME.format("source")}
            names = [name for _, name, *_ in db.execute(f"PRAGMA table_info({table})")]
            columns = [changed.get(name, name) for name in names]
            copies = _COPIES.format(table, "source = 'T1'" if table == "event_rows" else "true")
            db.execute(f"INSERT INTO {table} SELECT {','.join(columns)} {copies}", [others])
        layout = json.loads(db.execute("SELECT value FROM run WHERE key = 'layout'").fetchone()[0])
        layout["trains"] = [layout["trains"][0] | {"id": f"T{n + 1}"} for n in range(trains)]
        layout["tracks"][0]["length_m"] += trains * SPACING_M
        db.execute("UPDATE run SET value = ? WHERE key = 'layout'", [json.dumps(layout)])
    return folder / "run"
