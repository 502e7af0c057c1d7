"""Networks on which trains can deadlock, in any size."""

from tests.railway.layouts import scenario, stock, track


def timetable(tracks, services, trains, apart_s, **keys):
    """So many trains, which take the services in turn. Each service has one every `apart_s`."""
    document = scenario(tracks, **keys) | {"max_duration_s": 200_000}
    document["rolling_stock"]["freight"] = stock(600, kmh=100)
    document["trains"] = [
        {
            "id": f"T{n + 1}",
            "stock": "emu",
            "depart_s": n // len(services) * apart_s,
            "stops": services[n % len(services)],
        }
        for n in range(trains)
    ]
    return document


def open_line(level, trains=10, apart_s=120, length_m=40_000):
    """One way, with no points: what the others are measured against."""
    signals = {f"S{at_m}": at_m for at_m in range(1000, length_m - 1000, 1850)}
    stops = {"West": 400, "East": length_m - 400}
    main = track("main", length_m, level=level, up=signals, stops=stops)
    return timetable([main], [["West", "East"]], trains, apart_s)


def single_line(level, loops, trains, apart_s):
    """Trains from both ends, on 3 km of single track between loops of 700 m."""
    tracks, points = [], []
    for n in range(loops + 1):
        up = {f"A{n}": 2700} if n < loops else {}
        down = {f"F{n}": 300} if n else {}
        stops = {0: {"West": 400}, loops: {"East": 2600}}.get(n)
        tracks.append(track(f"s{n}", 3000, level=level, up=up, down=down, stops=stops))
    for n in range(loops):
        for name, kmh in ((f"m{n}", 120), (f"l{n}", 60)):
            signals = {"up": {f"N{name}": 550}, "down": {f"M{name}": 150}}
            tracks.append(track(name, 700, kmh=kmh, level=level, **signals))
        for name, toe, end in (
            (f"P{n}", f"s{n}.end", "start"),
            (f"Q{n}", f"s{n + 1}.start", "end"),
        ):
            legs = {"normal": f"m{n}.{end}", "reverse": f"l{n}.{end}", "reverse_kmh": 60}
            points.append({"id": name, "toe": toe, **legs})
    services = [["West", "East"], ["East", "West"]]
    return timetable(tracks, services, trains, apart_s, points=points)


def station(level, platforms, trains, apart_s):
    """A single line with one station. Trains call at each of its platforms in turn."""
    tracks = [
        track("w", 3000, level=level, up={"A": 2700}, stops={"West": 400}),
        track("e", 3000, level=level, down={"F": 300}, stops={"East": 2600}),
    ]
    points, last = [], platforms - 1
    for n in range(platforms):
        signals = {"up": {f"N{n}": 550}, "down": {f"M{n}": 150}}
        tracks.append(track(f"p{n}", 700, kmh=60, level=level, stops={f"B{n}": 350}, **signals))
    for side, toe, end in (("w", "w.end", "start"), ("e", "e.start", "end")):
        for n in range(last):
            onward = f"p{last}.{end}" if n + 1 == last else f"{side}{n}.start"
            points.append(
                {"id": f"P{side}{n}", "toe": toe, "normal": onward, "reverse": f"p{n}.{end}"}
            )
            if n + 1 < last:
                tracks.append(track(f"{side}{n}", 40, kmh=60, level=level))
                toe = f"{side}{n}.end"
    document = timetable(
        tracks, [["West", "East"], ["East", "West"]], trains, apart_s, points=points
    )
    for n, train in enumerate(document["trains"]):
        first, final = train["stops"]
        train["stops"] = [first, {"stop": f"B{n % platforms}", "dwell_s": 120}, final]
    return document


def ring(level, stations, trains, apart_s, laps=2):
    """Stations 4 km apart. Trains enter at each in turn, and call at every one."""
    length_m = 4000 * stations
    stops = {f"H{n}": 4000 * n + 500 for n in range(stations)}
    signals = {f"S{at_m}": at_m for at_m in range(1000, length_m, 1000)}
    main = track("r", length_m, level=level, up=signals, stops=stops)
    services = [
        [f"H{(first + n) % stations}" for n in range(laps * stations + 1)]
        for first in range(stations)
    ]
    return timetable([main], services, trains, apart_s, joins=[["r.end", "r.start"]])
