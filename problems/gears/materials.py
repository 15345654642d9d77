"""Gear steels, with the endurance limits of ISO 6336-5 quality MQ."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from problems.arrays import MPA, Array, Batch

TREATMENTS = ("through-hardened", "induction-hardened", "case-hardened", "nitrided")


@dataclass(frozen=True)
class Material:
    """One steel in SI units. `hardness` is the flank's, HB when through-hardened and else HV."""

    name: str
    treatment: str
    contact_limit: float  # σ_Hlim
    bending_limit: float  # σ_Flim
    hardness: float
    yield_strength: float
    young_modulus: float = 206000 * MPA
    poisson_ratio: float = 0.3
    density: float = 7850.0


def _steel(
    name: str, treatment: str, contact: float, bending: float, hardness: float, proof: float
) -> Material:
    return Material(name, treatment, contact * MPA, bending * MPA, hardness, proof * MPA)


def _alloy(name: str, hardness: float, proof: float) -> Material:
    contact, bending = 1.313 * hardness + 373, 0.425 * hardness + 187
    return _steel(name, "through-hardened", contact, bending, hardness, proof)


def _induction(name: str, hardness: float, proof: float) -> Material:
    contact, bending = 0.541 * hardness + 882, 0.138 * hardness + 290
    return _steel(name, "induction-hardened", contact, bending, hardness, proof)


MATERIALS = {
    steel.name: steel
    for steel in (
        _steel("C45", "through-hardened", 0.925 * 190 + 360, 0.240 * 190 + 163, 190, 370),
        _alloy("40X", 280, 700),
        _alloy("42CrMo4", 300, 750),
        _steel("34CrNiMo6", "through-hardened", 700, 290, 240, 1000),
        _induction("40X-induction", 520, 700),
        _induction("42CrMo4-induction", 550, 750),
        _steel("16MnCr5", "case-hardened", 1500, 425, 700, 600),
        _steel("20MnCr5", "case-hardened", 1500, 425, 700, 700),
        _steel("18CrNiMo7-6", "case-hardened", 1500, 430, 720, 850),
        _steel("31CrMoV9", "nitrided", 1250, 420, 750, 800),
        _steel("42CrMo4-nitrided", "nitrided", 998, 363, 550, 750),
    )
}
DEFAULT_MATERIAL = MATERIALS["18CrNiMo7-6"]
DEFAULT_PAIR_MATERIAL = MATERIALS["40X"]


@dataclass(frozen=True)
class Steel(Batch):
    """The material of one gear across a batch. The fields are those of `Material`."""

    name: Array
    treatment: Array  # index into TREATMENTS
    contact_limit: Array
    bending_limit: Array
    hardness: Array
    yield_strength: Array
    young_modulus: Array
    poisson_ratio: Array
    density: Array

    @classmethod
    def of(cls, materials: Sequence[Material]) -> "Steel":
        """One row for each material."""
        columns = {
            key: np.array([getattr(material, key) for material in materials], dtype=float)
            for key in cls.__dataclass_fields__
            if key not in ("name", "treatment")
        }
        return cls(
            name=np.array([material.name for material in materials], dtype=object),
            treatment=np.array([TREATMENTS.index(material.treatment) for material in materials]),
            **columns,
        )

    @property
    def soft(self) -> Array:
        """Whether the flank is through-hardened, and so runs in and work-hardens."""
        return self.treatment == TREATMENTS.index("through-hardened")

    @property
    def nitrided(self) -> Array:
        return self.treatment == TREATMENTS.index("nitrided")
