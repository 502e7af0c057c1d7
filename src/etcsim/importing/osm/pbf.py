"""OpenStreetMap's binary form, read with osmium."""

from collections.abc import Iterator
from typing import Any

from google.protobuf.empty_pb2 import Empty
from google.protobuf.message import DecodeError
from google.protobuf.unknown_fields import UnknownFieldSet

from etcsim.errors import InputError
from etcsim.importing.osm.extract import Extract, OsmWay
from etcsim.importing.packing import over_the_limit
from etcsim.scenario import limits


def is_pbf(data: bytes) -> bool:
    return data.startswith(b"\0\0") and b"OSMHeader" in data[:64]


def from_pbf(data: bytes, name: str) -> Extract:
    try:
        import osmium
    except ImportError:
        cause = "this is OpenStreetMap data as PBF, which needs the extra `osm`"
        raise InputError(f'{name}: {cause}: pip install "etcsim[osm]", or give it as XML') from None
    extract = Extract(name)

    def objects(kind: Any) -> Any:
        return osmium.FileProcessor(osmium.io.FileBuffer(data, "pbf"), kind)

    try:
        if sum(_unpacked_sizes(data)) > limits.FILE_BYTES:
            advice = "; keep only its railways, with `osmium tags-filter FILE nw/railway -o OUT`"
            raise over_the_limit(name, advice)
        for way in objects(osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("railway")):
            extract.add_way(OsmWay(way.id, [node.ref for node in way.nodes], dict(way.tags)))
        used = {node for way in extract.ways.values() for node in way.nodes}
        # osmium's filter by id takes memory for the largest id, and no negative one.
        for node in objects(osmium.osm.NODE):
            if (node.id in used or "railway" in node.tags) and node.location.valid():
                extract.add_node(node.id, (node.lat, node.lon), dict(node.tags))
    except (RuntimeError, ValueError, KeyError, TypeError, DecodeError) as error:
        raise InputError(f"{name}: this PBF file is damaged or cut short: {error}") from None
    return extract


def _unpacked_sizes(data: bytes) -> Iterator[int]:
    """What each block says of itself. osmium refuses one that unpacks to more."""
    offset = 0
    while offset < len(data):
        start = offset + 4 + int.from_bytes(data[offset : offset + 4])
        offset = start + _fields(data[offset + 4 : start])[3]
        if offset > len(data):
            raise ValueError("its last block is incomplete")
        yield max(_fields(data[start:offset]).get(2, 0), offset - start)


def _fields(message: bytes) -> dict[int, Any]:
    """Field 3 of a block's header is its size, and field 2 of the block its unpacked size."""
    fields: Any = UnknownFieldSet(Empty.FromString(message))
    return {each.field_number: each.data for each in fields}
