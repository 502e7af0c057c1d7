-- run.sqlite, format 1. docs/recording.md describes the views and the tables that users may rely on.
-- The *_rows tables hold whole numbers (ms, mm, hundredths of km/h), which SQLite packs tightly.

-- Without a rowid, each look-up would read the whole scenario and layout, which may be megabytes.
CREATE TABLE run (key TEXT PRIMARY KEY NOT NULL, value);

CREATE TABLE sample_rows (
    t_ms INTEGER NOT NULL, train TEXT NOT NULL, track TEXT NOT NULL,
    position_mm INTEGER, run_mm INTEGER, speed INTEGER, mode TEXT, level TEXT,
    permitted INTEGER, warning INTEGER, intervention INTEGER, mrsp INTEGER,
    target INTEGER, target_distance_mm INTEGER, release INTEGER, authority_mm INTEGER,
    monitoring TEXT, status TEXT, estimated INTEGER, brake TEXT, radio TEXT,
    PRIMARY KEY (t_ms, train)
) WITHOUT ROWID;

CREATE VIEW samples AS SELECT
    t_ms / 1000.0 AS t_s, train, track, position_mm / 1000.0 AS position_m,
    speed / 100.0 AS speed_kmh, permitted / 100.0 AS permitted_kmh, mode,
    nullif(level, '') AS level,
    run_mm / 1000.0 AS run_m, warning / 100.0 AS warning_kmh,
    intervention / 100.0 AS intervention_kmh, mrsp / 100.0 AS mrsp_kmh,
    target / 100.0 AS target_kmh, target_distance_mm / 1000.0 AS target_distance_m,
    release / 100.0 AS release_kmh, authority_mm / 1000.0 AS authority_m,
    nullif(monitoring, '') AS monitoring, nullif(status, '') AS status,
    estimated / 100.0 AS estimated_kmh, brake, radio, t_ms
FROM sample_rows;

CREATE TABLE message_rows (
    id INTEGER PRIMARY KEY, t_ms INTEGER NOT NULL, channel TEXT, sender TEXT, receiver TEXT,
    bits INTEGER, data BLOB, before_ms INTEGER, after_ms INTEGER, injected TEXT
);
CREATE INDEX messages_by_time ON message_rows (t_ms);
CREATE VIEW messages AS SELECT
    t_ms / 1000.0 AS t_s, channel, sender, receiver, bits, data, id, t_ms,
    (t_ms - before_ms) / 1000.0 AS sent_s, (t_ms + after_ms) / 1000.0 AS received_s,
    nullif(injected, '') AS injected
FROM message_rows;

-- Euroradio. train, rbc and called_ms name a connection. Older recordings lack this table.
CREATE TABLE frame_rows (
    t_ms INTEGER NOT NULL, train TEXT, rbc TEXT, called_ms INTEGER, to_rbc INTEGER, closes INTEGER,
    data BLOB
);

CREATE TABLE event_rows (
    id INTEGER PRIMARY KEY, t_ms INTEGER NOT NULL, source TEXT, kind TEXT, detail TEXT
);
CREATE INDEX events_by_kind ON event_rows (kind, t_ms);
CREATE INDEX events_by_time ON event_rows (t_ms);
CREATE VIEW events AS SELECT t_ms / 1000.0 AS t_s, source, kind, detail, id, t_ms FROM event_rows;

-- Hybrid Level 3: each change of state, with the number of its transition in 16E042. A sub-section
-- is free until its first row. Older recordings lack this view.
CREATE VIEW sub_sections AS SELECT
    t_ms / 1000.0 AS t_s, json_extract(detail, '$.sub_section') AS sub_section,
    json_extract(detail, '$.state') AS state, json_extract(detail, '$.transition') AS transition,
    json_extract(detail, '$.track') AS track, json_extract(detail, '$.from_m') AS from_m,
    json_extract(detail, '$.to_m') AS to_m, id, t_ms
FROM event_rows WHERE kind = 'sub_section';

-- The timetable of the stored layout, beside what the trains did. Older recordings lack this view.
CREATE VIEW calls AS
WITH booked AS (
    SELECT
        json_extract(train.value, '$.id') AS train, call.key AS call, call.value AS times,
        json_extract(train.value, '$.category') AS category,
        CASE call.key
            WHEN 0 THEN coalesce(
                json_extract(call.value, '$.depart_s'), json_extract(train.value, '$.depart_s')
            )
            WHEN json_array_length(train.value, '$.calls') - 1 THEN NULL
            ELSE json_extract(call.value, '$.depart_s')
        END AS departure_s
    FROM run, json_each(run.value, '$.trains') AS train, json_each(train.value, '$.calls') AS call
    WHERE run.key = 'layout'
), made AS (
    SELECT
        source, CASE kind WHEN 'departed' THEN 0 ELSE json_extract(detail, '$.call') END AS number,
        min(CASE WHEN kind IN ('stopped', 'passed') THEN t_ms END) AS arrival_ms,
        min(CASE WHEN kind != 'stopped' THEN t_ms END) AS departure_ms,
        max(json_extract(detail, '$.stop')) AS used
    FROM event_rows WHERE kind IN ('departed', 'stopped', 'left_stop', 'passed')
    GROUP BY source, number
)
SELECT
    train, coalesce(used, json_extract(times, '$.stop')) AS stop,
    json_extract(times, '$.arrive_s') AS booked_arrival_s, arrival_ms / 1000.0 AS arrival_s,
    departure_s AS booked_departure_s, departure_ms / 1000.0 AS departure_s,
    call, category, json_extract(times, '$.disturbance_s') AS disturbance_s,
    json_extract(times, '$.stop') AS booked_stop, json_extract(times, '$.coupling') AS coupling,
    json_extract(times, '$.other_train') AS other_train
FROM booked LEFT JOIN made ON source = train AND number = call;

-- The time that trains have lost, in tenths of a second, and to what. Older recordings lack it.
CREATE TABLE loss_rows (
    train TEXT, from_ms INTEGER, to_ms INTEGER, lost INTEGER, kind TEXT, cause TEXT,
    track TEXT, position_m INTEGER
);
CREATE VIEW losses AS SELECT
    train, from_ms / 1000.0 AS from_s, to_ms / 1000.0 AS to_s, lost / 10.0 AS lost_s, kind, cause,
    track, position_m
FROM loss_rows ORDER BY train, from_ms;

-- Filled at the end of a complete run. Older recordings lack this view.
CREATE TABLE blocking_rows (train TEXT, section TEXT, from_ms INTEGER, to_ms INTEGER);
CREATE VIEW blocking AS SELECT
    train, section, from_ms / 1000.0 AS from_s, to_ms / 1000.0 AS to_s
FROM blocking_rows;

-- routes: a JSON list of the routes set and clear from the signal onwards; [] is stop.
CREATE TABLE aspect_rows (t_ms INTEGER NOT NULL, signal TEXT, routes TEXT);
CREATE INDEX aspects_by_signal ON aspect_rows (signal, t_ms);
CREATE VIEW aspects AS SELECT t_ms / 1000.0 AS t_s, signal, routes, t_ms FROM aspect_rows;

CREATE TABLE points_rows (t_ms INTEGER NOT NULL, points TEXT, lie TEXT);
CREATE INDEX lies_by_points ON points_rows (points, t_ms);
CREATE VIEW points AS SELECT t_ms / 1000.0 AS t_s, points, lie, t_ms FROM points_rows;

CREATE TABLE juridical_rows (t_ms INTEGER NOT NULL, train TEXT, data BLOB);
CREATE VIEW juridical AS SELECT t_ms / 1000.0 AS t_s, train, data, t_ms FROM juridical_rows;

-- stretches: JSON [[track, from_m, to_m, down], ...] from the rear to the front.
CREATE TABLE body_rows (t_ms INTEGER NOT NULL, train TEXT, run_m REAL, stretches TEXT);
CREATE INDEX bodies_by_train ON body_rows (train, t_ms);

-- speeds (m/s) and gradients (per mille): JSON [[from_m, value], ...], measured from run_m.
CREATE TABLE planning_rows (
    t_ms INTEGER NOT NULL, train TEXT, run_m REAL, speeds TEXT, gradients TEXT, end_speed_ms REAL
);
CREATE INDEX planning_by_train ON planning_rows (train, t_ms);

-- texts: JSON [[since_s, text, important], ...]; symbols: a JSON list of names.
CREATE TABLE indication_rows (
    t_ms INTEGER NOT NULL, train TEXT,
    texts TEXT, acknowledgement TEXT, announced_level TEXT, symbols TEXT
);
CREATE INDEX indications_by_train ON indication_rows (train, t_ms);
