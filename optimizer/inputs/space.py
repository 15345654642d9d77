"""The [space] table: the choices that a search may make."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import PlainValidator

from optimizer.inputs.materials import MOST_MATERIALS, Library, MaterialChoice
from optimizer.inputs.reading.fields import Faults, reader_of
from optimizer.inputs.reading.report import Report, listed
from optimizer.inputs.reading.schema import Conflict, Flag, Section, choice, number, several, whole
from optimizer.inputs.workmanship import PressureAngle, Racks
from problems.gears import series
from problems.gears.build import Build
from problems.gears.materials import Material
from problems.space.options import FEWEST_PLANETS, FEWEST_TEETH, MOST_PLANETS, MOST_TEETH, Space

MOST_CHOICES = 100
MODULE_MM = number(0.05, 100)
HELIX_DEG = number(0, 45)
PLANETS = whole(FEWEST_PLANETS, MOST_PLANETS)
_ALL_MODULES = tuple(sorted((*series.MODULES_FIRST, *series.MODULES_SECOND)))
_FORM_HELIX_DEG = {"helical": (8, 15), "herringbone": (25, 35)}


@dataclass(frozen=True)
class Span:
    """From `least` to `most` over a standard series."""

    least: float
    most: float

    def over(self, standard: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(value for value in standard if self.least <= value <= self.most)


def _choices(kind: PlainValidator, most: int = MOST_CHOICES) -> PlainValidator:
    """A number, a list or {min, max}."""

    def read(value: Any) -> Span | tuple[Any, ...]:
        if not isinstance(value, dict):
            return tuple(sorted(set(reader_of(several(kind, most))(value))))
        faults = Faults()
        for key in value.keys() - {"min", "max"}:
            faults.unknown(key, ("min", "max"))
        low, high = (
            faults.read((key,), reader_of(kind), value[key]) if key in value else None
            for key in ("min", "max")
        )
        if not {"min", "max"} <= value.keys():
            faults.add((), "a range needs both ends: { min = ..., max = ... }.")
        elif low is not None and high is not None and low > high:
            faults.add((), f"min {low:g} is above max {high:g}. Swap them.")
        faults.settle()
        return Span(low, high)  # type: ignore[arg-type]

    return PlainValidator(read)


Choices = Span | tuple[Any, ...] | None
Materials = Annotated[tuple[Any, ...] | None, several(MaterialChoice, MOST_MATERIALS)]


class SpaceSection(Section):
    module_mm: Annotated[Choices, _choices(MODULE_MM)] = None
    module2_mm: Annotated[Choices, _choices(MODULE_MM)] = None
    module_series: Annotated[int, whole(1, 2)] = 1
    teeth: Annotated[Choices, _choices(whole(FEWEST_TEETH, MOST_TEETH), MOST_TEETH)] = None
    planets: Annotated[Choices, _choices(PLANETS)] = None
    psi_ba: Annotated[Choices, _choices(number(0.02, 2.5))] = None
    helix_deg: Annotated[Choices, _choices(HELIX_DEG)] = None
    tooth_form: Annotated[str | None, choice(*series.TOOTH_FORMS)] = None
    material: Materials = None
    ring_material: Materials = None
    profile_shift: Flag = False
    standard_centre_distance: Flag = False
    proportions: Annotated[str, choice("textbook", "maker")] = "textbook"
    round_widths: Flag = False
    pressure_angle_deg: PressureAngle = None
    rack: Racks = None

    def conflicts(self) -> Iterator[Conflict]:
        if self.standard_centre_distance and self.profile_shift is False:
            yield "standard_centre_distance", "this needs profile_shift = true. Add that."
        if helix := self._values("helix_deg"):
            yield from form_conflicts(self.tooth_form, helix)
        for key in ("module_mm", "module2_mm", "psi_ba", "helix_deg"):
            given = getattr(self, key)
            if isinstance(given, Span) and not self._values(key):
                standard = self._series(key)
                below = [value for value in standard if value < given.least][-1:]
                above = [value for value in standard if value > given.most][:1]
                second = key.startswith("module") and given.over(_ALL_MODULES)
                yield (
                    key,
                    f"no standard value lies from {given.least:g} to {given.most:g}; the nearest: "
                    f"{listed((f'{value:g}' for value in below + above), 'and')}. Widen the range"
                    f"{', set module_series = 2' if second else ''} or list your own values.",
                )

    def space(self, build: Build, library: Library, usual: Material, report: Report) -> Space:
        """The space, with defaults for any faulty keys."""
        for key in ("module_mm", "module2_mm", "psi_ba", "helix_deg"):
            standard = _ALL_MODULES if key.startswith("module") else self._series(key)
            if odd := [f"{value:g}" for value in self._values(key) or () if value not in standard]:
                report.warn(f"space.{key}", f"not standard, but used as given: {', '.join(odd)}.")
        materials, ring_materials = (
            tuple(dict.fromkeys(library.find(item, f"space.{key}") for item in given or ()))
            for key, given in (("material", self.material), ("ring_material", self.ring_material))
        )
        form = None if self.tooth_form == "spur" else self.tooth_form
        helix = Span(*_FORM_HELIX_DEG[form]).over(series.HELIX_ANGLES) if form else (0.0,)
        return Space(
            modules_mm=self._values("module_mm"),
            modules2_mm=self._values("module2_mm"),
            second_series=self.module_series == 2,
            teeth=self._values("teeth"),
            planets=self._values("planets") or Space().planets,
            psi_ba=self._values("psi_ba"),
            helix_deg=self._values("helix_deg") or helix,
            tooth_form=form,
            materials=materials or (usual,),
            ring_materials=ring_materials or None,
            profile_shift=bool(self.profile_shift),
            standard_centre_distance=bool(self.standard_centre_distance and self.profile_shift),
            build=build,
            proportions=self.proportions or "textbook",
            round_widths=bool(self.round_widths),
        )

    def _series(self, key: str) -> Sequence[float]:
        if key.startswith("module"):
            return series.MODULES_FIRST if self.module_series == 1 else _ALL_MODULES
        standard = {"psi_ba": series.PSI_BA, "helix_deg": series.HELIX_ANGLES}
        return standard.get(key, range(MOST_TEETH + 1))

    def _values(self, key: str) -> tuple[Any, ...] | None:
        given = getattr(self, key)
        return (given.over(self._series(key)) if isinstance(given, Span) else given) or None


def form_conflicts(form: str | None, helix_deg: Sequence[float]) -> Iterator[Conflict]:
    if form == "spur" and any(helix_deg):
        yield "tooth_form", "spur teeth have no helix. Remove this key, or set helix_deg = 0."
    elif form not in (None, "spur") and not any(helix_deg):
        yield "tooth_form", f"{form} teeth need a helix. Give helix_deg above 0."


def plain_space(space: Space) -> dict[str, Any]:
    """The table that gives this space again, apart from its build."""
    teeth: Any = space.teeth
    if teeth and len(teeth) > 2 and teeth[-1] - teeth[0] == len(teeth) - 1:
        teeth = {"min": teeth[0], "max": teeth[-1]}
    table = {
        "module_mm": space.modules_mm,
        "module2_mm": space.modules2_mm,
        "module_series": 1 + space.second_series,
        "teeth": teeth,
        "planets": space.planets,
        "psi_ba": space.psi_ba,
        "helix_deg": space.helix_deg,
        "tooth_form": space.tooth_form,
        "material": space.materials and [material.name for material in space.materials],
        "ring_material": space.ring_materials and [ring.name for ring in space.ring_materials],
        "profile_shift": space.profile_shift,
        "standard_centre_distance": space.standard_centre_distance,
        "proportions": space.proportions,
        "round_widths": space.round_widths,
    }
    return {k: list(v) if isinstance(v, tuple) else v for k, v in table.items() if v is not None}
