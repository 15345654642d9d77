"""The sheet's tables of a whole gearbox's parts, bearings and losses."""

from optimizer.outputs.rating.layout import figure, heading, table
from optimizer.outputs.rating.values import Record

SOURCES = {
    "teeth": "teeth, under load",
    "loaded_bearings": "bearings, under the mesh forces",
    "output_loads": "bearings, under the output's loads",
    "bearings": "bearings, without load",
    "seals": "seals",
    "churning": "churning of oil or grease",
    "windage": "windage",
}


def unit_lines(record: Record) -> list[str]:
    if not record["parts"]:
        return []
    return _parts(record) + _bearings(record["bearings"]) + _losses(record)


def _parts(record: Record) -> list[str]:
    rows = [["", "material or type", "count", "bore x outer x length, mm", "kg", "%"]]
    for part in record["parts"]:
        sizes = (part.get(key) for key in ("bore_mm", "outer_diameter_mm", "length_mm"))
        what = part.get("material", "")
        if "type" in part:
            what = part["type"] + ("" if "x" in part["designation"] else f" {part['designation']}")
        rows.append(
            [
                part["name"],
                what[:18],
                str(part["count"]),
                " x ".join(f"{size:.4g}" for size in sizes if size is not None),
                f"{part['total_mass_kg']:.4g}"
                if part["total_mass_kg"] < 1e4
                else figure(part["total_mass_kg"], 0),
                figure(100 * part["total_mass_kg"] / record["mass_kg"], 1),
            ]
        )
    rows[0][1:4] = "", "n", "d x D x L, mm"
    return heading("Parts") + table(rows, 2)


def _bearings(bearings: list[Record]) -> list[str]:
    rows = [["Bearings, at the loss-free load"], ["", "C, N", "P, N", "rpm", "L_10, h", "S_0"]]
    for bearing in bearings:
        numbers = (figure(bearing[key], 0) for key in ("capacity_n", "load_n", "speed_rpm"))
        life = "plain" if bearing["life_h"] is None else figure(bearing["life_h"], 0)
        rows.append([bearing["name"], *numbers, life, figure(bearing["static_safety"], 1)])
    return table(rows)


def _losses(record: Record) -> list[str]:
    losses, count = record["losses"], len(record["stages"])
    if not losses:
        return []
    whole = sum(loss["loss_w"] for loss in losses)
    rows = [["", *(f"stage {number + 1}" for number in range(count)), "%"]]
    for source, label in SOURCES.items():
        watts = [loss["loss_w"] for loss in losses if loss["source"] == source]
        if any(watts):
            share = figure(100 * sum(watts) / whole, 1)
            rows.append([label, *(f"{w:.4g}" if w < 1e4 else figure(w, 0) for w in watts), share])
    mean = ", as the mean over the spectrum" if record["duty"]["spectrum"] else ""
    return heading(f"Losses in W{mean}") + table(rows)
