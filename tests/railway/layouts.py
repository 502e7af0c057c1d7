"""Small scenarios for the tests of engineering and of the LEU."""

from random import Random

from etcsim.railway.engineering import engineer
from etcsim.scenario import Scenario


def stock(length_m=150, *, percent=150, position="passenger_p", kmh=160):
    return {
        "length_m": length_m,
        "mass_t": 2 * length_m,
        "max_speed_kmh": kmh,
        "traction": {"max_force_kn": 300, "max_power_kw": 5000},
        "resistance": {"a_n": 2400, "b_n_per_ms": 40, "c_n_per_ms2": 6},
        "brakes": {"model": "lambda", "percent": percent, "position": position},
    }


def track(name, length_m, *, kmh=120, level=1, up=None, down=None, stops=None, **keys):
    """`up` and `down` are signals, and `stops` stops, each as {name: position}."""
    signals = [
        {"id": signal, "at_m": at_m, "direction": direction}
        for direction, each in (("up", up), ("down", down))
        for signal, at_m in (each or {}).items()
    ]
    return {
        "id": name,
        "length_m": length_m,
        "speeds": [{"from_m": 0, "kmh": kmh}],
        "levels": [{"from_m": 0, "level": level}],
        "signals": signals,
        "stops": [{"id": stop, "at_m": at_m} for stop, at_m in (stops or {}).items()],
    } | keys


def scenario(tracks, *journeys, train_m=150, **keys):
    """Trains T1, T2, ... make the journeys, each a list of stops."""
    return {
        "max_duration_s": 4000,
        "tracks": tracks,
        "rolling_stock": {"emu": stock(train_m)},
        "trains": [
            {"id": f"T{n}", "stock": "emu", "stops": stops} for n, stops in enumerate(journeys, 1)
        ],
    } | keys


def plan_of(document):
    return engineer(Scenario.model_validate(document))


def plain_line(*, level=1, track_keys=None, **keys):
    """6 km, with signals S1 to S4 at 1,000, 2,200, 3,400 and 4,600 m, and a train from A to B."""
    signals = {"S1": 1000, "S2": 2200, "S3": 3400, "S4": 4600}
    main = track("main", 6000, level=level, up=signals, stops={"A": 500, "B": 5800})
    return scenario([main | (track_keys or {})], ["A", "B"], **keys)


def passing_loop(*journeys, level=1, signals=True, **keys):
    """A single line from W to E, with a 700 m loop for 40 km/h that has the stop L."""

    def given(**places):
        return places if signals else None

    tracks = [
        track("west", 3000, level=level, up=given(A=2700), stops={"W": 400}),
        track("through", 700, level=level, up=given(N1=550), down=given(P1=150)),
        track("loop", 700, level=level, up=given(N2=550), down=given(P2=150), stops={"L": 450}),
        track("east", 3000, level=level, down=given(F=300), stops={"E": 2600}),
    ]
    points = [
        {"id": "W1", "toe": "west.end", "normal": "through.start", "reverse": "loop.start"},
        {"id": "W2", "toe": "east.start", "normal": "through.end", "reverse": "loop.end"},
    ]
    points = [each | {"reverse_kmh": 40} for each in points]
    return scenario(tracks, *(journeys or [["W", "E"]]), points=points, **keys)


def linked_line(last_m):
    """Groups G1, G2 and G3, whose linking puts G3 at 2,500 m."""

    def group(name, at_m, to=None, distance_m=0):
        linking = [{"to": to, "distance_m": distance_m}] if to else []
        return {"id": name, "at_m": at_m, "linking": linking}

    groups = [group("G1", 0, "G2", 1000), group("G2", 1000, "G3", 1500), group("G3", last_m)]
    main = track("main", 2810, level=2, stops={"A": 2600, "B": 2790}, balise_groups=groups)
    return scenario([main], ["A", "B"])


def odd_network(seed, levels=("0", "ntc", "1", "1", "2", "3")):
    """Loops on a single line, with signals, stops and borders anywhere, and tracks either way."""
    random = Random(seed)
    tracks, points, joins, stops = [], [], [], []
    level = random.choice(levels)

    def lay(name, length_m, *, stop):
        nonlocal level
        steps = [{"from_m": 0, "level": level}]
        backwards = random.random() < 0.4
        if length_m > 1500 and random.random() < 0.5:
            pair = [level, level := random.choice(levels)]
            first, second = pair[::-1] if backwards else pair
            border_m = random.randrange(400, int(length_m) - 400)
            steps = [{"from_m": 0, "level": first}, {"from_m": border_m, "level": second}]

        def somewhere():
            return random.choice([0, length_m, *[round(random.uniform(0, length_m), 1)] * 8])

        def signals(way):
            places_m = {somewhere() for _ in range(random.randrange(4))}
            return {f"{name}{way}{n}": at_m for n, at_m in enumerate(sorted(places_m))}

        halts = {name.upper(): round(random.uniform(200, length_m - 200))} if stop else {}
        stops.extend(halts)
        kmh = random.choice([40, 80, 120, 160])
        laid = track(name, length_m, kmh=kmh, up=signals("u"), down=signals("d"), stops=halts)
        slope = [{"from_m": 0, "permille": round(random.uniform(-15, 15), 1)}]
        tracks.append(laid | {"levels": steps, "gradients": slope})
        ends = (f"{name}.start", f"{name}.end")
        return ends[::-1] if backwards else ends

    _, open_end = lay("a", random.uniform(800, 4000), stop=True)
    for n in range(random.randrange(1, 4)):
        if random.random() < 0.3:
            first, last = lay(f"j{n}", random.uniform(5, 300), stop=False)
            joins.append([open_end, first])
            open_end = last
        length_m = random.uniform(450, 900)
        main = lay(f"m{n}", length_m, stop=False)
        loop = lay(f"l{n}", length_m, stop=True)
        first, last = lay(f"s{n}", random.uniform(800, 4000), stop=True)
        for side, toe in enumerate((open_end, first)):
            ways = {"normal": main[side], "reverse": loop[side], "reverse_kmh": 40}
            points.append({"id": f"P{n}{side}", "toe": toe, **ways})
        open_end = last
    middle = random.choice(stops[1:])
    journeys = [[stops[0], stops[-1]], [stops[-1], stops[0]], [stops[0], middle, stops[0]]]
    return scenario(tracks, *journeys, points=points, joins=joins, seed=seed)
