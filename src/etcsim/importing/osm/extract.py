"""The nodes and ways of an OpenStreetMap file, and its two text forms."""

from dataclasses import dataclass, field
from typing import Annotated, Final

from pydantic import Field

from etcsim.errors import InputError
from etcsim.importing.geography import Coordinates
from etcsim.importing.source import Source, mistake, read_as
from etcsim.scenario.reading.document import Document
from etcsim.scenario.reading.xml import XmlElement

Tags = dict[str, str]

_INCOMPLETE: Final = "the server did not finish its answer, so the data is incomplete"


@dataclass(eq=False)
class OsmWay:
    id: int
    nodes: list[int]
    tags: Tags


@dataclass
class Extract:
    """The ways that have a `railway` tag, and at least their nodes and those of stations."""

    name: str
    places: dict[int, Coordinates] = field(default_factory=dict)
    tags: dict[int, Tags] = field(default_factory=dict)
    """Of the nodes that have any."""
    ways: dict[int, OsmWay] = field(default_factory=dict)

    def add_node(self, node: int, place: Coordinates | None, tags: Tags) -> None:
        """Overpass may list a node twice, once without its tags."""
        if place:
            self.places[node] = place
        if tags:
            self.tags[node] = tags

    def add_way(self, way: OsmWay) -> None:
        if "railway" in way.tags:
            self.ways[way.id] = way


def from_xml(root: XmlElement, name: str) -> Extract:
    extract = Extract(name)
    for element in root.children:
        if element.tag == "remark" and "error" in element.text:
            raise InputError(f"{element.where}: {_INCOMPLETE}: {element.text.strip()[:200]}")
        is_deleted = element.get("action") == "delete" or element.get("visible") == "false"
        if is_deleted or element.tag not in ("node", "way"):
            continue
        tags = {tag.get("k"): tag.get("v") for tag in element.children if tag.tag == "tag"}
        if element.tag == "node":
            extract.add_node(_id(element, "id"), _place(element), tags)
            continue
        members = [each for each in element.children if each.tag == "nd"]
        for member in members:
            if member.get("lat"):
                extract.add_node(_id(member, "ref"), _place(member), {})
        extract.add_way(OsmWay(_id(element, "id"), [_id(each, "ref") for each in members], tags))
    return extract


def _id(element: XmlElement, attribute: str) -> int:
    return round(element.number(attribute, -(2**53), 2**53))


def _place(element: XmlElement) -> Coordinates:
    return element.number("lat", -90, 90), element.number("lon", -180, 180)


class _Point(Source):
    lat: Annotated[float, Field(ge=-90, le=90)] | None = None
    lon: Annotated[float, Field(ge=-180, le=180)] | None = None

    @property
    def place(self) -> Coordinates | None:
        return None if self.lat is None or self.lon is None else (self.lat, self.lon)


class _Element(_Point):
    type: str
    id: int
    nodes: list[int] = Field(default_factory=list)
    geometry: list[_Point | None] = Field(default_factory=list)
    tags: Tags = Field(default_factory=dict)


class _Answer(Source):
    elements: list[_Element]
    remark: str = ""


def from_overpass(document: Document) -> Extract:
    answer, extract = read_as(_Answer, document), Extract(document.name)
    if "error" in answer.remark:
        raise InputError(f"{document.where(('remark',))}: {_INCOMPLETE}: {answer.remark[:200]}")
    for index, element in enumerate(answer.elements):
        tags = {key: value.strip() for key, value in element.tags.items()}
        if element.type == "node":
            extract.add_node(element.id, element.place, tags)
        elif element.type == "way":
            extract.add_way(OsmWay(element.id, element.nodes, tags))
            for node, point in zip(element.nodes, element.geometry, strict=False):
                extract.add_node(node, point.place if point else None, {})
        elif element.place or element.nodes:
            raise mistake(document, ("elements", index, "type"), "expected node or way")
    return extract
