"""What all of railML 3's elements have: names, references and quantities."""

from collections.abc import Sequence

from etcsim.importing.names import Names
from etcsim.scenario.reading.xml import XmlElement


def children(element: XmlElement, *tags: str) -> list[XmlElement]:
    return [child for child in element.children if child.tag in tags]


def refs(element: XmlElement, *tags: str) -> list[str]:
    """What the elements below it that have one of the tags refer to."""
    return [each.get("ref") for each in element.find(*tags)]


def ref(element: XmlElement, tag: str) -> str:
    """What its own child refers to; empty if it has none."""
    return next((child.get("ref") for child in children(element, tag)), "")


def names_of(element: XmlElement) -> list[str]:
    """Its names, and then its codes."""
    names = [each.get("name") for each in children(element, "name", "objectName", "assetName")]
    codes = [each.get("entry") for each in children(element, "designator")]
    return list(dict.fromkeys(filter(None, (*names, *codes))))


def label(element: XmlElement) -> str:
    return next(iter(names_of(element)), element.get("id") or element.tag)


def labels(elements: Sequence[XmlElement]) -> dict[XmlElement, str]:
    names = Names()
    return {element: names.unique(label(element)) for element in elements}


def quantity(element: XmlElement, attribute: str, most: float) -> float | None:
    """None if it is absent or 0, which exporters write for what they do not know."""
    return (element.number(attribute, 0, most) or None) if element.get(attribute) else None


def is_true(element: XmlElement, attribute: str) -> bool:
    return element.get(attribute).lower() in ("true", "1")
