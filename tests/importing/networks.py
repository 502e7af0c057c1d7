"""Random RailJSON networks, with no regard for what makes a sensible railway."""

import json
from random import Random

PORTS = {
    "link": ("A", "B"),
    "point_switch": ("A", "B1", "B2"),
    "crossing": ("A1", "B1", "A2", "B2"),
    "single_slip_switch": ("A1", "B1", "A2", "B2"),
    "double_slip_switch": ("A1", "B1", "A2", "B2"),
}


def random_network(seed):
    random = Random(seed)
    lengths = [random.choice([200, 500, 1000, 2500])]
    lengths += random.choices([10, 50, 120, 200, 500, 1000, 2500], k=random.randrange(9))
    tracks = {f"t{number}": length for number, length in enumerate(lengths)}
    free = [{"track": track, "endpoint": end} for track in tracks for end in ("BEGIN", "END")]
    random.shuffle(free)
    switches = []
    for number in range(random.randint(len(tracks) // 2, len(tracks))):
        [kind] = random.choices(list(PORTS), [4, 8, 1, 1, 1])
        if len(free) >= len(PORTS[kind]):
            ports = {port: free.pop() for port in PORTS[kind]}
            switches.append({"id": f"P{number}", "switch_type": kind, "ports": ports})

    def places(most):
        for number in range(random.randrange(most)):
            track = random.choice(list(tracks))
            share = random.choice([0, 1, 0.5, random.random(), random.random()])
            yield number, {"track": track, "position": round(share * tracks[track])}

    ways = ("START_TO_STOP", "STOP_TO_START")
    return json.dumps(
        {
            "track_sections": [{"id": name, "length": length} for name, length in tracks.items()],
            "switches": switches,
            "signals": [
                {"id": f"S{n}", "direction": random.choice(ways), **at} for n, at in places(12)
            ],
            "detectors": [at for _, at in places(8)],
            "operational_points": [{"id": f"H{n}", "parts": [at]} for n, at in places(6)],
        }
    )
