"""Whether one existing set's planets go in, and which tooth counts would."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from problems.arrays import Array, one
from problems.trains.assembly import (
    LARGEST_IMBALANCE,
    PLANET_CLEARANCE,
    AssemblyError,
    Spacing,
    meshing_places,
    planet_checks,
    planet_gap,
    spaces_equally,
    teeth_span,
)
from problems.trains.catalogue import SetKind, is_planet
from problems.trains.form import set_form
from problems.trains.gearbox import Stage, Teeth, signed

_MOST_CHANGE = 20  # of the teeth of a sun or planet
_FEWEST_TEETH = 6
_FREE_OF_UNDERCUT = 17
_FEWER_THAN_GIVEN = 2  # a gear that is undercut already may lose this many teeth
# Modules that were rounded still make a mesh close, if it is off by less than this many teeth.
_ROUNDED_SPAN = 0.005
_RING_MARGIN = 10  # teeth more than its pinion, at which unshifted 20° tips pass each other


def check_planets(stage: Stage) -> None:
    """Raise AssemblyError, with all that would do instead, if the planets do not go in."""
    count = int(stage.planets[0])
    tips = {name: gear.tip for name, gear in set_form(stage).gears.items()}
    if not _spaced(stage):
        reason = f"{count} planets cannot be spaced equally"
        if stage.kind.steps == 1:
            reason += f": (sun + ring)/{count} is not a whole number"
    elif (places := Spacing.of(stage).places[0]) and places < count:
        reason = f"{count} planets do not go in, since they mesh at only {places} of all angles"
    elif (gap := _gap(stage, tips)) <= 0:
        reason = f"the tips of {count} neighbouring planets overlap by {-gap:.2f} modules"
    else:
        return
    remedies = nearest_counts(stage), *_other_ways(stage, tips)
    raise AssemblyError("teeth", f"{reason}. {' '.join(remedies)}")


def _spaced(stage: Stage) -> bool:
    equal = spaces_equally(stage.kind, stage.teeth, stage.planets, stage.planets_clocked)
    return stage.spacing != "equal" or bool(equal[0])


def _gap(stage: Stage, tips: Teeth) -> float:
    return float(planet_checks(stage, tips)["planet_clearance"].value[0])


def _other_ways(stage: Stage, tips: Teeth) -> Iterator[str]:
    """Sentences on how the same gears would go together."""

    def goes_in(other: Stage) -> bool:
        return _spaced(other) and _gap(other, tips) >= PLANET_CLEARANCE

    if counts := [str(n) for n in range(2, 9) if goes_in(replace(stage, planets=one(n)))]:
        yield f"These tooth counts take {' or '.join(counts)} planets."
    clocked = replace(stage, planets_clocked=stage.kind.steps == 2)
    if goes_in(clocked):
        yield "With planets_clocked = true they go in, each planet's two gears set to its place."
    if goes_in(uneven := replace(stage, spacing="any")):
        angles = ", ".join(f"{np.degrees(angle):.5g}°" for angle in Spacing.of(uneven).angles())
        yield f'With spacing = "any" they go in at {angles}.'
    elif not goes_in(clocked) and goes_in(replace(clocked, spacing="any")):
        yield 'With both spacing = "any" and planets_clocked = true they go in.'


def nearest_counts(stage: Stage) -> str:
    """A sentence that names the closest unshifted tooth counts that assemble and turn."""
    kind = stage.kind
    if not kind.has_planets:
        return f"Give it {int(stage.teeth['pinion'][0]) + _RING_MARGIN} or more, or use shifts."
    teeth = _coaxial_neighbours(stage)
    spacing = Spacing(meshing_places(kind, teeth, stage.planets_clocked), stage.planets)
    fits = ~spacing.unequal if stage.spacing == "equal" else spacing.imbalance <= LARGEST_IMBALANCE
    fits = fits & _turns(kind, teeth)
    for mesh in kind.meshes:
        tip = teeth[mesh.mate] + 2 * stage.build.rack(mesh.mate).addendum
        fits &= planet_gap(teeth_span(mesh, teeth) / 2, tip, spacing.crowding) >= PLANET_CLEARANCE
    rows = np.flatnonzero(fits)
    if not len(rows):
        steps = " or equal modules" if kind.steps == 2 else ""
        return f"No tooth counts close to these assemble; use fewer planets{steps}."
    change = sum(np.abs(teeth[gear][rows] - stage.teeth[gear]) for gear in kind.gears)
    best = rows[np.argsort(change, kind="stable")[:3]]
    listed = ", ".join("/".join(str(teeth[gear][row]) for gear in kind.gears) for row in best)
    return (
        f"The nearest {'/'.join(kind.gears)} counts that assemble with "
        f"{int(stage.planets[0])} planets and no shift are {listed}."
    )


def _coaxial_neighbours(stage: Stage) -> Teeth:
    """Tooth counts near the stage's whose meshes close, unshifted, at one centre distance."""
    kind = stage.kind
    free = [gear for gear in kind.gears if gear == "sun" or is_planet(gear)]
    steps = np.indices([2 * _MOST_CHANGE + 1] * len(free)).reshape(len(free), -1) - _MOST_CHANGE
    teeth = {g: stage.teeth[g].astype(np.int64) + step for g, step in zip(free, steps, strict=True)}
    span, fits = teeth_span(kind.meshes[0], teeth), np.ones(steps.shape[1], dtype=bool)
    for mesh in kind.meshes[1:]:
        own, mate = span * (stage.modules[0] / stage.modules[mesh.step]), teeth[mesh.mate]
        whole = np.rint(own).astype(np.int64)
        teeth[mesh.central] = whole + (mate if mesh.internal else -mate)
        fits &= np.abs(own - whole) < _ROUNDED_SPAN
    for gear, counts in teeth.items():
        given = stage.teeth[gear][0]
        fewest = _FREE_OF_UNDERCUT if given >= _FREE_OF_UNDERCUT else given - _FEWER_THAN_GIVEN
        fits &= counts >= max(fewest, _FEWEST_TEETH)
    return {gear: teeth[gear][fits] for gear in kind.gears}


def _turns(kind: SetKind, teeth: Teeth) -> Array:
    """Whether the last two central gears can turn against each other."""
    first, second = kind.meshes[-2:]
    one_way = signed(teeth, first.central) * teeth[second.mate]
    return one_way != signed(teeth, second.central) * teeth[first.mate]
