"""Bisection for the compiled modules, several times as quick there as a call of `bisect`."""


def count_below(rising: list[float], value: float, *, or_at: bool) -> int:
    """How many of a sorted list are below a value or, with `or_at`, not above it."""
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) >> 1
        each = rising[middle]
        if each < value or (or_at and each == value):
            low = middle + 1
        else:
            high = middle
    return low
