"""A drawing as SVG at full size: one unit is a millimetre, and each gear is a group."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from optimizer.outputs.cad.drawing import Drawing
from problems.arrays import Array

_FILLS = {"sun": "#F6D9A0", "pinion": "#F6D9A0", "planet": "#B5D7EE", "wheel": "#B5D7EE"}
_RING_FILL = "#DDDDDD"
# A font's size over the height of its capitals.
_FONT_SIZE = 1.4


def svg_bytes(drawing: Drawing) -> bytes:
    low, high = drawing.corners
    width, height = _number(high.real - low.real), _number(high.imag - low.imag)
    svg = Element(
        "svg",
        xmlns="http://www.w3.org/2000/svg",
        width=f"{width}mm",
        height=f"{height}mm",
        viewBox=f"{_number(low.real)} {_number(-high.imag)} {width} {height}",
    )
    pen = {"stroke": "#222222", "stroke-width": _number(drawing.text_height / 25)}
    for part in drawing.parts:
        fill = {"fill": _FILLS.get(part.gear.rstrip("2"), _RING_FILL), "fill-rule": "evenodd"}
        group = SubElement(svg, "g", {"id": part.layer, **pen, **fill, "stroke-linejoin": "round"})
        for pose, outline in zip(part.poses, part.outlines(), strict=True):
            rim = _circle(pose.centre, part.rim) if part.rim else ""
            SubElement(group, "path", d=_polygon(outline) + rim)
    marks = SubElement(svg, "g", {"id": "marks", **pen})
    for start, end in drawing.marks:
        SubElement(marks, "path", d=f"M{_point(start)} L{_point(end)}")
    font = {"font-family": "sans-serif", "font-size": _number(_FONT_SIZE * drawing.text_height)}
    notes = SubElement(svg, "g", {"id": "notes", **font})
    for point, text in drawing.texts:
        SubElement(notes, "text", x=_number(point.real), y=_number(-point.imag)).text = text
    ElementTree.indent(svg)
    return ElementTree.tostring(svg, encoding="utf-8", xml_declaration=True)


def _number(value: float) -> str:
    return f"{value:z.6f}".rstrip("0").rstrip(".")


def _point(point: complex) -> str:
    """SVG's y axis points down."""
    return f"{_number(point.real)},{_number(-point.imag)}"


def _polygon(points: Array) -> str:
    return f"M{' L'.join(map(_point, points.tolist()))} Z"


def _circle(centre: complex, radius: float) -> str:
    half = f"A{_number(radius)},{_number(radius)} 0 0 0"
    right, left = _point(centre + radius), _point(centre - radius)
    return f" M{right} {half} {left} {half} {right} Z"
