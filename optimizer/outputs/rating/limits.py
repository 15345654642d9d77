"""Each limit with its margin, and for a broken one where it breaks and what to do."""

import math

from optimizer.outputs.rating.values import Record
from problems.arrays import scalar
from problems.checks import MEANINGS, Check
from problems.evaluation import Evaluation
from problems.trains.form import ALLOWED_UNDERCUT, LEAST_TIP_THICKNESS

_REMEDIES = {
    "ratio": "Change the tooth counts, or the duty's ratio or ratio_tolerance.",
    "undercut": "Raise the shift, or give the gear more teeth.",
    "tip_thickness": "Lower the shift, or shorten the tip with tip_diameter_mm.",
    "tip_clearance": "Shorten the tips with tip_diameter_mm, or deepen the rack's dedendum.",
    "continuous_contact": (
        "One pair of teeth lets go before the next takes over. Lessen the shift sum, add teeth, "
        "or lengthen the tips."
    ),
    "involute_interference": (
        "A tip meets its mate inside the base circle. Raise the smaller gear's shift or tooth "
        "count, or shorten the larger gear's tip with tip_diameter_mm."
    ),
    "fillet_interference": (
        "A tip runs into its mate's root fillet. Shorten that tip with tip_diameter_mm, raise "
        "the mate's shift, or lessen the rack's root_radius."
    ),
    "tip_interference": (
        "The tips of planet and ring collide as they leave the mesh. Widen the difference in "
        "their tooth counts, or shorten the tips with tip_diameter_mm."
    ),
    "ring_tooth_space": "Raise the ring's shift, or lessen its dedendum or the pressure angle.",
    "planet_clearance": "Use fewer or smaller planets, or a larger sun.",
    "planet_bore": "Give the planets more teeth or a larger module, or put the bearings outside.",
    "narrow_face": "Widen the face, or use a smaller module.",
    "wide_face": "Narrow the face, or enlarge the smaller gear.",
    "drivable": "Change the tooth counts, or drive the train from another link.",
    "self_braking": (
        'Change the tooth counts, or set self_braking = "allow" under [limits] if either will do.'
    ),
    "self_braking_band": "Move each set's basic ratio further from 1.",
    "power_circulation": "Choose a variant that `gearfront schemes` lists as usable.",
    "output_braking": "Choose a variant that `gearfront schemes` lists as usable.",
    "min_contact_ratio": "Lessen the shift sum, add teeth, or lengthen the tips.",
    "min_contact_safety": "Use larger diameters, a wider face or a harder flank.",
    "min_bending_safety": "Use a larger module, a wider face or a stronger steel.",
    "min_static_contact_safety": "Use larger diameters or a harder flank, or limit the peak.",
    "min_static_bending_safety": "Use a larger module or a wider face, or limit the peak.",
    "min_shaft_safety": "Check the real shaft, or enlarge the sun or pinion.",
    "min_planet_bearing_safety": (
        "Check a catalogue bearing against the needed capacity, or enlarge the planets."
    ),
}
_SAFETIES = ("contact_safety", "bending_safety", "static_contact_safety", "static_bending_safety")


def limit_records(evaluation: Evaluation, stages: list[Record], left_out: set[str]) -> list[Record]:
    """`left_out` names the columns and checks that have no value in this train."""
    records = []
    for name, check in evaluation.checks.items():
        if name.removeprefix("min_").removeprefix("max_") in left_out:
            continue
        passes = scalar(check.margin) >= 0
        records.append(
            {
                "name": name,
                "meaning": MEANINGS.get(name),
                "value": scalar(check.value),
                "bound": "max" if check.upper else "min",
                "limit": check.limit,
                "margin": scalar(check.margin),
                "margin_scale": check.scale or abs(check.limit) or 1,
                "advisory": check.advisory,
                "passes": passes,
                "where": [] if passes else _places(name, check, evaluation, stages),
                "remedy": None if passes else _REMEDIES.get(name, "Change the design or limit."),
            }
        )
    return records


def _places(name: str, check: Check, evaluation: Evaluation, stages: list[Record]) -> list[str]:
    places = []
    parts = zip(stages, evaluation.running, evaluation.ratings, strict=True)
    for number, (stage, running, rating) in enumerate(parts, 1):
        found = _gears_at_fault(name, check.limit, stage)
        own = running.checks(rating).get(name)
        if found:
            places += [f"stage {number} {place}" for place in found]
        elif own and scalar(own.margin) < 0:
            places.append(f"stage {number}")
    return places


def _gears_at_fault(name: str, limit: float, stage: Record) -> list[str]:
    if name == "undercut":
        return [
            f"{gear['name']}, which needs a shift of {math.ceil(least * 1e3) / 1e3:g}"
            for gear in stage["gears"]
            if (least := gear["undercut_shift"]) is not None
            and least - gear["shift"] > ALLOWED_UNDERCUT
        ]
    if name == "tip_thickness":
        return [
            gear["name"]
            for gear in stage["gears"]
            if gear["tip_thickness_mm"] < LEAST_TIP_THICKNESS * gear["module_mm"]
        ]
    if name in ("min_contact_ratio", "continuous_contact"):
        low = [mesh for mesh in stage["meshes"] if mesh["contact_ratio"] < limit]
        return [f"{'/'.join(mesh['gears'])} mesh" for mesh in low]
    if name.removeprefix("min_") in _SAFETIES:
        return [
            f"{mesh['gears'][side]} against the {mesh['gears'][1 - side]}"
            for mesh in stage["meshes"]
            for side, safety in enumerate(mesh[name.removeprefix("min_")])
            if safety < limit
        ]
    return []


def breach(limit: Record) -> str:
    """Two or three sentences on a broken limit."""
    meaning = f" ({limit['meaning']})" if limit["meaning"] else ""
    side = "above" if limit["bound"] == "max" else "below"
    where = f" It breaks at: {'; '.join(limit['where'])}." if limit["where"] else ""
    value, bound = limit["value"], limit["limit"] if abs(limit["limit"]) > 1e-11 else 0
    digits = next((n for n in range(4, 17) if f"{value:.{n}g}" != f"{bound:.{n}g}"), 4)
    return (
        f"{limit['name']}{meaning}: {value:.{digits}g} is {side} the limit of "
        f"{bound:.{digits}g}.{where} {limit['remedy']}"
    )
