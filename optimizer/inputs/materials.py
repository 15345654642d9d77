"""Materials: the built-in steels by name, and the user's own values."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any

from pydantic import PlainValidator

from optimizer.inputs.reading.fields import Faults, fold, reader_of
from optimizer.inputs.reading.report import Report, listed, nearest, shown
from optimizer.inputs.reading.schema import Conflict, Section, Text, choice, number
from problems.arrays import MPA
from problems.gears.materials import (
    DEFAULT_MATERIAL,
    MATERIALS,
    TREATMENTS,
    Material,
)

MOST_MATERIALS = 50
# Cyrillic letters that look like Latin ones. Õ is the Cyrillic Х read in the wrong code page.
_LOOKALIKES = str.maketrans("хсаекмортõ", "xcaekmoptx")
# By key: the field of Material, and its unit.
_PROPERTIES = {
    "contact_limit_mpa": ("contact_limit", MPA),
    "bending_limit_mpa": ("bending_limit", MPA),
    "hardness": ("hardness", 1.0),
    "yield_strength_mpa": ("yield_strength", MPA),
    "young_modulus_mpa": ("young_modulus", MPA),
    "poisson_ratio": ("poisson_ratio", 1.0),
    "density_kg_m3": ("density", 1.0),
}
_REQUIRED = ("treatment", *list(_PROPERTIES)[:4])


def _lookup_key(name: str) -> str:
    return fold(name).replace("-", "").translate(_LOOKALIKES)


_BUILT_IN = {_lookup_key(name): material for name, material in MATERIALS.items()}


def _unknown(name: str, known: list[str]) -> str:
    guess = nearest(name, known)
    hint = f" Did you mean {shown(guess)}?" if guess else ""
    return f"there is no material {shown(name)}.{hint} Choose {listed(known)}"


def _built_in(value: Any) -> str:
    name = reader_of(Text)(value)
    if _lookup_key(name) not in _BUILT_IN:
        raise ValueError(f"{_unknown(name, list(MATERIALS))}.")
    return _BUILT_IN[_lookup_key(name)].name


class MaterialSection(Section):
    name: Annotated[str | None, PlainValidator(reader_of(Text))] = None
    base: Annotated[str | None, PlainValidator(_built_in)] = None
    treatment: Annotated[str | None, choice(*TREATMENTS)] = None
    contact_limit_mpa: Annotated[float | None, number(10, 3000)] = None
    bending_limit_mpa: Annotated[float | None, number(5, 1500)] = None
    hardness: Annotated[float | None, number(80, 1200)] = None
    yield_strength_mpa: Annotated[float | None, number(20, 3000)] = None
    young_modulus_mpa: Annotated[float | None, number(1000, 700_000)] = None
    poisson_ratio: Annotated[float | None, number(0.1, 0.49)] = None
    density_kg_m3: Annotated[float | None, number(500, 25_000)] = None

    def conflicts(self) -> Iterator[Conflict]:
        missing = [key for key in _REQUIRED if not self.stated(key)]
        if missing and not self.stated("base"):
            yield "", f"add {listed(missing, 'and')}, or a built-in base to take them from."

    def material(self, name: str) -> Material:
        values: dict[str, Any] = {
            field: getattr(self, key) * unit
            for key, (field, unit) in _PROPERTIES.items()
            if self.stated(key)
        }
        if self.treatment:
            values["treatment"] = self.treatment
        if self.base:
            return replace(MATERIALS[self.base], name=name, **values)
        return Material(name=name, **values)


def _name_or_values(value: Any) -> str | MaterialSection:
    if isinstance(value, dict):
        return MaterialSection.model_validate(value)
    name: str = reader_of(Text)(value)
    return name


def _named(value: Any) -> dict[str, MaterialSection]:
    if not isinstance(value, dict):
        raise ValueError("begin each material of your own with [materials.NAME].")
    if len(value) > MOST_MATERIALS:
        raise ValueError(f"there are {len(value):,} materials, and the limit is {MOST_MATERIALS}.")
    faults, named = Faults(), {}
    for key, item in value.items():
        name = faults.read((key,), reader_of(Text), getattr(key, "written", key))
        named[name] = faults.read((key,), MaterialSection.model_validate, item)
        if named[name] and named[name].name not in (None, name):
            faults.add((key, "name"), "the table's heading is the name. Remove this key.")
    faults.settle()
    return named


MaterialChoice = Annotated[str | MaterialSection, PlainValidator(_name_or_values)]
NamedMaterials = Annotated[dict[str, MaterialSection], PlainValidator(_named)]


class Library:
    """The materials that one file can name. `own` ends up with all of the user's, by name."""

    def __init__(self, named: dict[str, MaterialSection] | None, report: Report) -> None:
        """`named` is None if the [materials] table is faulty."""
        self.own: dict[str, dict[str, Any]] = {}
        self._known = dict(_BUILT_IN)
        self._report = report
        self._complete = named is not None
        for name, section in (named or {}).items():
            self._add(name, section, f"materials.{name}")

    def find(self, given: str | MaterialSection, key: str) -> Material:
        """The material given for `key`. After an error, any material."""
        if isinstance(given, MaterialSection):
            return self._add(given.name or self._free_name(given), given, key)
        material = self._known.get(_lookup_key(given))
        if material is None and self._complete:
            names = [known.name for known in self._known.values()]
            self._report.error(key, f"{_unknown(given, names)}, or add [materials.NAME].")
        return material or DEFAULT_MATERIAL

    def _free_name(self, section: MaterialSection) -> str:
        name, count = "custom", 1
        while self._known.get(_lookup_key(name)) not in (None, section.material(name)):
            count += 1
            name = f"custom-{count}"
        return name

    def _add(self, name: str, section: MaterialSection, key: str) -> Material:
        material = section.material(name)
        taken = self._known.setdefault(_lookup_key(name), material)
        if taken != material:
            self._report.error(key, f"there is already a material {taken.name}. Rename yours.")
        elif _lookup_key(name) not in _BUILT_IN:
            self.own[name] = {k: value for k, value in section.plain().items() if k != "name"}
        return material
