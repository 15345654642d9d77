"""A drawing as DXF in millimetres: closed polylines, with a layer for each gear."""

import io

import numpy as np

from optimizer.errors import InputError
from optimizer.outputs.cad.drawing import Drawing

# AutoCAD's colour numbers.
_COLOURS = {"sun": 30, "pinion": 30, "planet": 150, "wheel": 150, "ring": 7}
_GREY = 8


def dxf_bytes(drawing: Drawing) -> bytes:
    try:
        from ezdxf import units, zoom
        from ezdxf.filemanagement import new
    except ImportError:
        raise InputError(
            "DXF needs the ezdxf package, which is not installed. Install it with "
            "`python -m pip install ezdxf` (Gearfront's `cad` extra), or export to an .svg file."
        ) from None

    document = new("R2000", units=units.MM)
    sheet = document.modelspace()
    for part in drawing.parts:
        document.layers.add(part.layer, color=_COLOURS[part.gear.rstrip("2")])
        layer = {"layer": part.layer}
        for pose, outline in zip(part.poses, part.outlines(), strict=True):
            # Each row is x, y, two widths and a bulge. Appending them one by one is quadratic.
            rows = np.zeros((len(outline), 5))
            rows[:, 0], rows[:, 1] = outline.real, outline.imag
            polyline = sheet.add_lwpolyline([], close=True, dxfattribs=layer)
            polyline.lwpoints.set(rows.round(7).tolist())
            if part.rim:
                sheet.add_circle(_xy(pose.centre), part.rim, dxfattribs=layer)
    for name in ("marks", "notes"):
        document.layers.add(name, color=_GREY)
    for start, end in drawing.marks:
        sheet.add_line(_xy(start), _xy(end), dxfattribs={"layer": "marks"})
    for point, text in drawing.texts:
        place = {"layer": "notes", "insert": _xy(point)}
        sheet.add_text(text, height=drawing.text_height, dxfattribs=place)
    zoom.window(sheet, *map(_xy, drawing.corners))
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def _xy(point: complex) -> tuple[float, float]:
    return float(point.real), float(point.imag)
