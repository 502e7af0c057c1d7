"""XML as a tree of elements that know their line. Entities are refused, namespaces dropped."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from etcsim.errors import InputError
from etcsim.scenario import limits

_TEXT_KEPT = 1000
"""About how many characters of an element's text are kept. No format that is read needs more."""


@dataclass(eq=False, slots=True)
class XmlElement:
    tag: str
    attributes: dict[str, str]
    where: str
    """`FILE:LINE`"""
    children: list["XmlElement"] = field(default_factory=list)
    text: str = ""
    """What stands between its tags, if it has no children."""

    def get(self, attribute: str) -> str:
        """An attribute's text, which is empty if it is absent."""
        return self.attributes.get(attribute, "").strip()

    def number(self, attribute: str, least: float, most: float) -> float:
        """Raises InputError unless the attribute is a number in this range."""
        text = self.get(attribute)
        if not text:
            raise self.mistake(f"has no {attribute}")
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not least <= value <= most:
            expected = f"expected a number from {least:,.10g} to {most:,.10g}"
            raise self.mistake(f'has {attribute}="{text[:40]}": {expected}')
        return value

    def find(self, *tags: str) -> Iterator["XmlElement"]:
        """Every element below this one that has one of the tags, but none inside those."""
        for child in self.children:
            if child.tag in tags:
                yield child
            else:
                yield from child.find(*tags)

    def mistake(self, cause: str) -> InputError:
        name = f' "{self.get("id")}"' if self.get("id") else ""
        return InputError(f"{self.where}: {self.tag}{name} {cause}")


def parse_xml(text: str, name: str) -> XmlElement:
    """The root element. Raises InputError for bad XML, an entity, or nesting over the limit."""
    tree = _Tree(name)
    blank = len(text) - len(text.lstrip())
    tree.lines_before = text.count("\n", 0, blank)
    try:
        tree.parser.feed(text[blank:])
        tree.parser.close()
    except DefusedXmlException:
        raise InputError(
            f"{tree.where()}: the file declares an XML entity; the limit on entities is 0"
        ) from None
    except ParseError as error:
        line = error.position[0] + tree.lines_before
        raise InputError(f"{name}:{line}: not valid XML: {ErrorString(error.code)}") from None
    return tree.open[0].children[0]


class _Tree:
    def __init__(self, name: str) -> None:
        self._name = name
        self.lines_before = 0
        self.open = [XmlElement("", {}, name)]
        self.parser: Any = DefusedXMLParser(target=self)

    def where(self) -> str:
        return f"{self._name}:{self.parser.parser.CurrentLineNumber + self.lines_before}"

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        element = XmlElement(tag.rpartition("}")[2], attributes, self.where())
        if len(self.open) > limits.NESTING:
            raise element.mistake(f"is nested deeper than the limit of {limits.NESTING}")
        self.open[-1].children.append(element)
        self.open.append(element)

    def data(self, text: str) -> None:
        element = self.open[-1]
        if not element.children and len(element.text) < _TEXT_KEPT:
            element.text += text

    def end(self, tag: str) -> None:
        self.open.pop()
