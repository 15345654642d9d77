"""The text of a new study. A line that begins with "#" and no space is a key ready for use."""

import math

from problems.gears.materials import DEFAULT_MATERIAL, DEFAULT_PAIR_MATERIAL
from problems.trains.catalogue import Train, find_train, is_ring, link_name
from problems.trains.census import census

# A ratio in the middle of what each train does well.
_RATIOS = {"pair": 4, "planetary": 5, "star": 4, "stepped": 10, "wolfrom": 50, "aa": 8}
_RATIOS |= {"closed-differential": 26, "coaxial-planetary": 8, "coaxial-aa": 5}
_RATIOS |= {"internal-pair": 4, "stepped-star": 9}
_IN_SERIES = {"pair": 2, "internal-pair": 3}
_COUPLED_RATIO = 8
_COMMENT_COLUMN = 42

Line = str | tuple[str, str]  # as it stands, or a key and its remark


def caution(name: str) -> str | None:
    """Why a train's study can find no design, if that is so."""
    if not name.startswith("coaxial-2aa"):
        return None
    scheme = int(name.rpartition("-")[2])
    if not any(v.scheme == scheme and v.verdict == "usable" for v in census()):
        return (
            f"power circulates in every variant of {name}, so its study finds no design. "
            "`gearfront schemes` lists the usable ones."
        )
    return None


def study_template(name: str) -> str:
    """A commented study for the train with this catalogue name."""
    train = find_train(name)
    tables = (_top(train), _duty(train), _space(train), _limits(train), _REST)
    return "\n\n".join("\n".join(map(_text, lines)) for lines in tables) + "\n"


def _text(line: Line) -> str:
    return line if isinstance(line, str) else f"{line[0]:<{_COMMENT_COLUMN}} # {line[1]}"


def _top(train: Train) -> list[Line]:
    lines: list[Line] = [
        "# A Gearfront study. Put in your duty, then give this file to `gearfront run`.",
        "# Only the train, the ratio, the speed and one load are needed. To use a key that is",
        "# switched off, remove the # before it.",
        *([f"# Note: {note}"] if (note := caution(train.name)) else []),
        "format = 1",
        f'name = "New {train.name} study"',
        (f'train = "{train.name}"', "a list of trains competes on one front"),
    ]
    if train.name.startswith("coaxial-2aa"):
        others = " or ".join(link_name(shaft[0]) for shaft in train.outputs)
        lines.append((f'input_link = "{train.input_link}"', f"or {others}: see gearfront schemes"))
    return lines


def _duty(train: Train) -> list[Line]:
    ratios = _RATIOS | _IN_SERIES if len(train.stages) > 1 else _RATIOS
    ratio = math.prod(ratios.get(name, _COUPLED_RATIO) for name in train.stages or [train.name])
    shafts = "both together; " if len(train.outputs) == 2 else ""
    return [
        "[duty]",
        (f"ratio = {ratio}", "input speed over output speed; below 1 steps up"),
        ("ratio_tolerance = 0.03", "a fraction: 0.03 is 3 % either way"),
        "input_speed_rpm = 1500",
        ("output_torque_nm = 500", f"{shafts}or input_torque_nm, or power_kw"),
        "life_h = 10000",
        ("application_factor = 1.25", "K_A: 1 for a steady load, 1.75 for heavy shocks"),
        ("#peak_torque_nm = 1000", "checked against static strength"),
        ("#reversing = true", "the torque changes sign"),
    ]


def _space(train: Train) -> list[Line]:
    material = DEFAULT_PAIR_MATERIAL if train.name == "pair" else DEFAULT_MATERIAL
    # Several sets, or stepped planets, have so many choices that a first run would be slow.
    several = len(train.sets) > 1
    crowded = several or train.sets[0].steps == 2
    teeth = "teeth = { min = 17, max = 50 }" if crowded else "#teeth = { min = 17, max = 80 }"
    widths = "psi_ba = [0.25, 0.5]" if several else "#psi_ba = { min = 0.2, max = 0.8 }"
    lines: list[Line] = [
        ("[space]", "each size is a number, a list or { min, max }"),
        ("#module_mm = { min = 1, max = 5 }", "left out, the range follows the load"),
        (teeth, "of external gears; more take longer"),
    ]
    if any(kind.has_planets for kind in train.sets):
        lines.append("planets = [3, 4, 5]")
    lines += [
        (widths, "face width over centre distance"),
        ("helix_deg = 0", "0 is spur; above 20 is herringbone"),
        (f'material = "{material.name}"', "or a list, such as 42CrMo4, 16MnCr5, 31CrMoV9"),
    ]
    if any(is_ring(gear) for kind in train.sets for gear in kind.gears):
        lines.append(('#ring_material = "42CrMo4"', "left out, as the other gears"))
    return [*lines, ("#profile_shift = true", "finds more designs, and takes longer")]


def _limits(train: Train) -> list[Line]:
    lines: list[Line] = [
        ("[limits]", "min_ or max_ before any numeric column of pareto.csv"),
        "min_contact_safety = 1.1",
        "min_bending_safety = 1.5",
        ('self_braking = "forbid"', "or require, or allow"),
        "#max_outer_diameter_mm = 600",
    ]
    if len(train.outputs) == 2:
        lines.append(("#max_torque_imbalance = 0.3", "the larger output over the smaller, less 1"))
    return lines


_REST: list[Line] = [
    "[dynamics]",
    ("#load_inertia_kg_m2 = 0.05", "lowers the first natural frequency"),
    "",
    "[search]",
    "# Any of inertia, mass, efficiency, frequency, diameter and length.",
    'objectives = ["inertia", "mass", "efficiency", "frequency"]',
    ('method = "auto"', "or exact, or nsga2"),
    "seed = 1",
]
