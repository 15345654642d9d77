"""The layout of an external pair: two shafts, each with a bearing in either wall."""

import numpy as np

from problems.arrays import Array, greatest, total
from problems.unit.layout import Layout, Side
from problems.unit.parts import NONE, Oval
from problems.unit.roles import LEFT, RIGHT
from problems.unit.shafts import size_shaft
from problems.unit.site import Site


def lay_out_pair(site: Site) -> Layout:
    stage, gap, wall = site.stage, site.gap, site.wall
    centre, width = stage.centre_distance, stage.plane_widths[0]
    layout = Layout(site, axes={"pinion": NONE, "wheel": centre})
    inside = 2 * gap  # from the gears to an end wall
    layout.shafts = shafts = {
        way.link: size_shaft(site, way, straddle=width + 2 * inside) for way in site.roles.exits
    }
    seats = {link: shaft.seat.bearing.outer for link, shaft in shafts.items()}
    between = centre - total(seats.values()) / 2
    layout.rooms["housing"] = centre / (centre - between + site.housing.thinnest)
    boss = np.clip(between / 2, 0, wall)
    first, second = (
        np.maximum(site.tips[g] + 2 * inside, seats[g]) + 2 * wall for g in layout.axes
    )
    stems = {}
    for gear, shaft in shafts.items():
        start = (width - stage.width_of(gear)) / 2
        stems[gear] = layout.mount_gear(gear, shaft.diameter, NONE, start)

    for number, side in enumerate((Side(LEFT, NONE), Side(RIGHT, width)), 1):
        plate, holes = layout.end_wall(side), []
        lengths = {
            g: layout.add_bearings(shaft, side, inside, [number]) for g, shaft in shafts.items()
        }
        leaves = {gear: shaft.way.side == side.sign for gear, shaft in shafts.items()}
        # The blind end of a shaft has a cap, and the other end reaches as far.
        lengths = {g: length if leaves[g] else length + gap + wall for g, length in lengths.items()}
        reach = greatest([plate, *lengths.values()])
        for gear, shaft in shafts.items():
            axis, beside = layout.axes[gear], (width - stage.width_of(gear)) / 2
            own = reach if leaves[gear] else np.maximum(lengths[gear], plate)
            holes.append(side.ring(NONE, seats[gear], inside, plate, axis))
            outer = seats[gear] + 2 * boss
            layout.add_housing(
                side, side.ring(seats[gear], outer, inside + plate, own - plate, axis)
            )
            stem = side.ring(NONE, stems[gear], -beside, beside + inside, axis)
            if leaves[gear]:
                journal = side.ring(NONE, shaft.diameter, inside, own + shaft.extension, axis)
                layout.add_shaft(gear, stem, stem.length + stage.width_of(gear) / 2)
                layout.add_shaft(gear, journal, own + shaft.extension / 2)
                layout.ends[side.sign] = side.face + side.sign * (inside + journal.length)
            else:
                length: Array = shaft.seat.bearing.width
                layout.add_shaft(gear, stem)
                layout.add_shaft(gear, side.ring(NONE, shaft.diameter, inside, length, axis))
                layout.add_housing(
                    side, side.ring(NONE, seats[gear], inside + own - wall, wall, axis)
                )
        half = width / 2 + inside
        shell = Oval((first, second), centre, side.start(-width / 2, half), half, wall)
        cover = Oval((first, second), centre, side.start(inside, plate), plate)
        layout.add_housing(side, shell, cover, holes=holes)
        outermost = site.roles.first if side.sign == LEFT else site.roles.last
        layout.surface = layout.surface + cover.perimeter * (half + plate) + outermost * cover.area
    layout.diameter = greatest([centre + (first + second) / 2, first, second])
    return layout
