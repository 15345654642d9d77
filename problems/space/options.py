"""The choices that a search may make. Sizes are in the units of their standard series."""

from dataclasses import dataclass, field

from problems.gears import series
from problems.gears.build import Build
from problems.gears.materials import Material
from problems.trains.catalogue import SetKind, Train

FEWEST_TEETH = 6
MOST_TEETH = 1000
FEWEST_PLANETS = 2
MOST_PLANETS = 12


@dataclass(frozen=True)
class Space:
    """Every stage of a train draws on these. None leaves a choice to `space.defaults`."""

    modules_mm: tuple[float, ...] | None = None
    # Of a stepped planet's second mesh. None: the first mesh's module or the next on either side.
    modules2_mm: tuple[float, ...] | None = None
    second_series: bool = False  # whether default modules include ISO 54 series II
    teeth: tuple[int, ...] | None = None  # of external gears
    planets: tuple[int, ...] = (3, 4, 5)
    psi_ba: tuple[float, ...] | None = None
    helix_deg: tuple[float, ...] = (0.0,)
    tooth_form: str | None = None  # "helical" or "herringbone"; None goes by the helix angle
    materials: tuple[Material, ...] | None = None
    ring_materials: tuple[Material, ...] | None = None  # None: as the other gears
    profile_shift: bool = False
    standard_centre_distance: bool = False  # needs profile_shift
    build: Build = field(default_factory=Build)
    proportions: str = "textbook"  # or "maker": which rules `space.defaults` follows
    round_widths: bool = False  # whether ψ_ba·a is rounded up to a size for a drawing
    # The centre distances that a stage may have. Shifted sets are moved to meet them.
    centre_distances_mm: tuple[float, ...] | None = None
    hunting_teeth: bool = False  # whether the counts of a mesh must have no common factor
    spacing: str = "equal"  # or "any", as in a Stage
    planets_clocked: bool = False
    undercut: str = "forbid"  # as in the Limits; with "allow" the default teeth go lower
    diametral_pitches: tuple[float, ...] | None = None  # that `modules_mm` was stated as
    mix_materials: bool = False  # whether planets, wheels and rings choose theirs on their own
    planet_materials: tuple[Material, ...] | None = None  # None: as the sun
    wheel_materials: tuple[Material, ...] | None = None  # None: as the pinion
    centre_limits: bool = False  # whether the Limits set a centre distance; `TrainSpace` finds out
    # Whether several sets share a ratio that need not be exact, which `TrainSpace` finds out too.
    shares_ratio: bool = False

    @property
    def few_shifts(self) -> bool:
        """Whether only the shifts that a maker would choose are tried. A set distance needs all."""
        placed = self.centre_distances_mm or self.standard_centre_distance or self.centre_limits
        return self.proportions == "maker" and not placed

    @property
    def few_teeth(self) -> bool:
        """Whether size is left to the module, so that no mesh needs many teeth on both gears."""
        return self.few_shifts and self.teeth is None and self.modules_mm is None

    @property
    def lean(self) -> bool:
        """Whether each set has only its usual shift and share. The stages' choices multiply."""
        return self.few_teeth and self.shares_ratio

    def form_at(self, helix_deg: float) -> str:
        """The tooth form that goes with a helix angle."""
        return series.tooth_form(helix_deg, self.tooth_form, self.build.steep_helix)

    def own_materials(self, family: str) -> tuple[Material, ...]:
        """The choices of a "planet", "wheel" or "ring"; none if it follows the sun or pinion."""
        stated = {
            "planet": self.planet_materials,
            "wheel": self.wheel_materials,
            "ring": self.ring_materials,
        }
        shared = self.materials or ()
        return stated[family] or (shared if self.mix_materials and len(shared) > 1 else ())

    def listed(self, kind: SetKind) -> tuple[str, ...]:
        """The optional columns of a stage: those that only some of these keys call for."""
        family, pitches = kind.mate_family, self.diametral_pitches
        wanted = {
            f"{family}_material": family != "ring" and self.own_materials(family),
            "planet_imbalance": kind.has_planets and self.spacing != "equal",
            "diametral_pitch": pitches,
            "diametral_pitch2": pitches and kind.steps == 2 and not self.modules2_mm,
        }
        return tuple(name for name, listed in wanted.items() if listed)

    def optional_columns(self, train: Train) -> list[str]:
        sets = enumerate(train.sets, 1)
        return [f"s{number}_{name}" for number, kind in sets for name in self.listed(kind)]


class SpaceTooLargeError(ValueError):
    """One stage has too many tooth sets or sizes to list. The message says how to narrow them."""
