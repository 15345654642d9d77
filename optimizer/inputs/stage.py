"""A design's [[stage]] table: one gear set."""

import math
from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import PlainValidator

from optimizer.inputs.materials import Library, MaterialChoice
from optimizer.inputs.reading.fields import reader_of
from optimizer.inputs.reading.report import Report, listed
from optimizer.inputs.reading.schema import Conflict, Flag, choice, keyed, number, several, whole
from optimizer.inputs.space import HELIX_DEG, MODULE_MM, PLANETS, form_conflicts
from optimizer.inputs.workmanship import GEARS, Workmanship, by_gear, to_build
from problems.arrays import MM
from problems.gears import series
from problems.gears.materials import Material
from problems.space.options import FEWEST_TEETH, MOST_TEETH
from problems.trains.assembly import AssemblyError
from problems.trains.catalogue import MOST_STAGES, SetKind, is_ring
from problems.trains.gearbox import Stage
from problems.trains.single import build_stage

DEFAULT_PLANETS = 3
_PER_GEAR = ("teeth", "shift", "tip_diameter_mm", "material", "rack")
_PER_GEAR += ("flank_roughness_um", "root_roughness_um")  # type: ignore[assignment]
_WIDTH_MM = number(0.05, 10_000)
_DIAMETER_MM = number(0.1, 1e6)


def _materials(value: Any) -> Any:
    """A name or a table of values for all gears, or a table of those by gear."""
    per_gear = isinstance(value, dict) and not value.keys().isdisjoint(GEARS)
    return reader_of(keyed(MaterialChoice, GEARS) if per_gear else MaterialChoice)(value)


class StageSection(Workmanship):
    module_mm: Annotated[float, MODULE_MM]
    teeth: Annotated[dict[str, int], keyed(whole(FEWEST_TEETH, 4 * MOST_TEETH), GEARS)]
    face_width_mm: Annotated[float, _WIDTH_MM]
    module2_mm: Annotated[float | None, MODULE_MM] = None
    face_width2_mm: Annotated[float | None, _WIDTH_MM] = None
    planets: Annotated[int, PLANETS] = DEFAULT_PLANETS
    spacing: Annotated[str, choice("equal", "any")] = "equal"
    planets_clocked: Flag = False
    helix_deg: Annotated[float, HELIX_DEG] = 0.0
    tooth_form: Annotated[str | None, choice(*series.TOOTH_FORMS)] = None
    shift: Annotated[dict[str, float] | None, keyed(number(-5, 5), GEARS)] = None
    centre_distance_mm: Annotated[float | None, _DIAMETER_MM] = None
    tip_diameter_mm: Annotated[dict[str, float] | None, keyed(_DIAMETER_MM, GEARS)] = None
    material: Annotated[Any, PlainValidator(_materials)] = None
    ring_material: Annotated[Any, PlainValidator(reader_of(MaterialChoice))] = None

    def conflicts(self) -> Iterator[Conflict]:
        if self.usable("helix_deg"):
            yield from form_conflicts(self.tooth_form, [self.helix_deg])
        by_name = self.material if isinstance(self.material, dict) else {}
        if self.ring_material and any(map(is_ring, by_name)):
            yield "ring_material", "the ring's material is given under material too. Keep one."

    def stage(
        self,
        kind: SetKind,
        model: Workmanship | None,
        library: Library,
        usual: Material,
        place: str,
        report: Report,
    ) -> Stage | None:
        """The gear set, or None once what is wrong with it is in `report`."""
        misfits = list(self._misfits(kind))
        for key, message in misfits:
            report.error(f"{place}.{key}", message)
        before = len(report.problems)
        layers = [model, self] if model else [self]
        own_rack = self.stated("rack", "pressure_angle_deg")
        build = to_build(layers, place if own_rack else "model", report, kind.gears)
        sound = len(report.problems) == before and all(layer.usable() for layer in layers)
        materials = dict.fromkeys(kind.gears, usual)
        rings = [gear for gear in kind.gears if is_ring(gear)]
        for key, gears in (("material", kind.gears), ("ring_material", rings)):
            for gear, given in by_gear(getattr(self, key), gears).items():
                materials[gear] = library.find(given, f"{place}.{key}")
        if misfits or not sound or any(self.conflicts()):
            return None
        try:
            return build_stage(
                kind,
                teeth=self.teeth,
                module=self.module_mm * MM,
                face_width=self.face_width_mm * MM,
                module2=self.module2_mm and self.module2_mm * MM,
                face_width2=self.face_width2_mm and self.face_width2_mm * MM,
                planets=self.planets,
                helix=math.radians(self.helix_deg),
                tooth_form=self.tooth_form,
                shift=self.shift,
                centre_distance=self.centre_distance_mm and self.centre_distance_mm * MM,
                tip_diameter={g: size * MM for g, size in by_gear(self.tip_diameter_mm).items()},
                materials=materials,
                build=build,
                spacing=self.spacing,
                planets_clocked=self.planets_clocked,
            )
        except AssemblyError as error:
            report.error(f"{place}.{error.key}", str(error))
            return None

    def _misfits(self, kind: SetKind) -> Iterator[Conflict]:
        """The keys that do not go with this kind of gear set."""
        gears = listed(kind.gears, "and")
        for key in _PER_GEAR:
            given = getattr(self, key)
            for gear in given if isinstance(given, dict) else ():
                if gear not in kind.gears:
                    yield f"{key}.{gear}", f"this stage has no {gear}. Its gears are {gears}."
        if self.teeth is not None and (missing := [g for g in kind.gears if g not in self.teeth]):
            yield "teeth", f"add the tooth count of {listed(missing, 'and')}."
        absent = {
            "planets": None if kind.has_planets else "planets",
            "spacing": None if kind.has_planets else "planets",
            "planets_clocked": None if kind.steps == 2 else "stepped planets",
            "ring_material": None if any(map(is_ring, kind.gears)) else "ring",
            "module2_mm": None if kind.steps == 2 else "stepped planets",
            "face_width2_mm": None if kind.steps == 2 else "stepped planets",
        }
        for key in self.stated(*absent):
            if absent[key]:
                yield key, f"this stage has no {absent[key]}. Remove this key."
        if self.factors:
            yield from self.factors.misfits(len(kind.meshes))


Stages = Annotated[tuple[StageSection, ...], several(StageSection, MOST_STAGES)]
