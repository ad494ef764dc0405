"""Reads a chart back. Parsing it also proves that it is well-formed XML."""

from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"
HOSTILE = '<script>&"\x01$x$ #[*_'


def parse(chart):
    return ElementTree.fromstring(chart.svg)


def texts(chart):
    return [text.text for text in parse(chart).iter(f"{SVG}text")]


def details(chart):
    return [title.text for title in parse(chart).iter(f"{SVG}title")]


def items(chart, name):
    """The elements that a page can open by `data-<name>`."""
    return [element for element in parse(chart).iter() if f"data-{name}" in element.attrib]


def data(element):
    return {name[5:]: value for name, value in element.attrib.items() if name.startswith("data-")}
