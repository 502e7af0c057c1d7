"""Bits for tests: packed by hand, read from the reference data, or drawn along a layout."""

import json

from etcsim.language.raw.assembling import AssemblingReader
from etcsim.language.raw.bits import Reader
from etcsim.language.raw.layout import DATA, Conditional, Nested, Plain, Repeated, Series


def pack(*fields):
    """Pairs of a value and its width, with ones up to a whole byte."""
    bits = "".join(f"{value:0{width}b}" for value, width in fields)
    bits += "1" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big")


def packet(number, *fields, direction=1, wrong_by=0):
    """From track to train, with its length."""
    length = 23 + sum(width for _, width in fields) + wrong_by
    return [(number, 8), (direction, 2), (length, 13), *fields]


def telegram(*packets, version=32, end=((255, 8),)):
    """The only balise of group 3-100."""
    header = [(1, 1), (version, 7), (0, 1), (0, 3), (0, 3), (0, 2), (255, 8), (3, 10), (100, 14)]
    return pack(*header, (1, 1), *(field for each in packets for field in each), *end)


def message(number, *fields, wrong_by=0):
    """With its length, and a time stamp of 12 s."""
    size = (50 + sum(width for _, width in fields) + 7) // 8 + wrong_by
    return pack((number, 8), (size, 10), (1200, 32), *fields)


def to_train(number, *fields, **options):
    """With the LRBG 3-100."""
    return message(number, (0, 1), (3, 10), (100, 14), *fields, **options)


def reference_rows(reference, name):
    lines = (reference / "bits" / name).read_text().splitlines()
    return [row | {"data": bytes.fromhex(row["hex"])} for row in map(json.loads, lines)]


def variables_of(part, skip=lambda conditional: False):
    """As a specification's table lists them: each once, and a leading iteration again."""
    match part:
        case Plain():
            return list(part.run.variables)
        case Series():
            return [each for inner in part.parts for each in variables_of(inner, skip)]
        case Repeated():
            body = variables_of(part.body, skip)
            return [*body * part.leading, part.count, *body]
        case Conditional() if skip(part):
            return []
        case Conditional() | Nested():
            return variables_of(part.body, skip)
    return []


class _Drawing(AssemblingReader):
    """Makes up a valid value for whichever variable a layout asks for."""

    def __init__(self, random, given):
        super().__init__([])
        self._random = random
        self._given = {name: list(values) for name, values in given.items()}

    def take(self, variable):
        self.fields.append((variable.name, self._draw(variable)))
        raw = super().take(variable)
        if variable.name == "NID_XUSER":
            self.packet_end = self.position + 8 + self._random.randrange(70)
        return raw

    def has_more(self):
        return bool(self._given.get("NID_PACKET"))

    def _draw(self, variable):
        random, highest = self._random, (1 << variable.bits) - 1
        if self._given.get(variable.name):
            return self._given[variable.name].pop(0)
        if variable.name in ("L_PACKET", "L_MESSAGE"):
            return None
        if variable.name in ("N_ITER", "L_TEXT", "N_BRAKE_CONF"):
            return random.choice((0, 1, 1, 2))
        if variable.name == DATA:
            return random.randint(0, highest)
        while True:
            digits = str(random.getrandbits(random.randint(1, 60))).ljust(16, "f")[:16]
            decimal = int(digits, 16) >> max(64 - variable.bits, 0)
            anything = random.randint(0, highest)
            small = random.randint(0, min(highest, 12))
            raw = random.choice((0, highest, small, anything, anything, anything, decimal))
            if not variable.is_spare(raw):
                return raw


def drawn(random, read, **given):
    """The fields, without lengths, and the bits that `read` makes of random valid values."""
    reader: Reader = _Drawing(random, given)
    read(reader)
    reader.writer.fill((reader.writer.size + 7) // 8 * 8)
    return reader.fields, reader.writer.to_bytes()
