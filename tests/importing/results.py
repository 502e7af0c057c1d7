"""Parts of an imported scenario, in forms that are short to compare."""


def by_id(scenario):
    return {track.id: track for track in scenario.tracks}


def ends(*track_ends):
    return " ".join(map(str, track_ends))


def both_ways(track):
    """(from, km/h going up, km/h going down)"""
    return [(step.from_m, step.kmh, step.down_kmh or step.kmh) for step in track.speeds]


def signals(*tracks):
    return {s.id: (t.id, s.at_m, s.direction) for t in tracks for s in t.signals}


def legs(scenario):
    return {p.id: ends(p.toe, p.normal, p.reverse) for p in scenario.points}


def routes(scenario):
    return [(route.id, route.entry, route.exit, route.points) for route in scenario.routes]
