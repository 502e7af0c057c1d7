"""The lowest of several stretches at each location: the MRSP, and the gradient under a train."""

from heapq import heappop, heappush
from math import inf


def lower_envelope(stretches: list[tuple[float, float, float]]) -> tuple[list[float], list[int]]:
    """Where each part of the envelope starts, and which stretch gives it.

    A stretch is (start, end, value). The first must be endless, and gives the first part, from
    minus infinity, unless another does. Of equal values the later stretch is taken.
    """
    waiting = sorted([(stretch[0], index) for index, stretch in enumerate(stretches)], reverse=True)
    covering: list[tuple[float, int, float]] = []
    starts: list[float] = []
    sources: list[int] = []
    location = -inf
    while location < inf:
        while waiting and waiting[-1][0] <= location:
            index = waiting.pop()[1]
            _, end, value = stretches[index]
            heappush(covering, (value, -index, end))
        while covering[0][2] <= location:
            heappop(covering)
        _, rank, end = covering[0]
        if not sources or sources[-1] != -rank:
            starts.append(location)
            sources.append(-rank)
        location = waiting[-1][0] if waiting and waiting[-1][0] < end else end
    return starts, sources
