"""The options of `gearfront split`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from optimizer.errors import InputError
from optimizer.inputs.reading.report import listed
from problems.space.options import FEWEST_PLANETS, MOST_PLANETS
from problems.trains.closed_forms import SIZINGS

CLOSED = "closed-differential"
TRAINS = ("planetary", "star", CLOSED)
DEFAULT_PLANETS = (2, 3, 4)


@dataclass(frozen=True)
class _Number:
    default: float
    low: float
    high: float
    trains: tuple[str, ...] = (CLOSED,)
    sizings: tuple[str, ...] = SIZINGS


_NUMBERS = {
    "carrier_factor": _Number(3, 0, 1000, trains=("planetary", CLOSED)),
    "ratio": _Number(26, 3.1, 10_000),
    "pi_b": _Number(1, 0.001, 1000, sizings=("contact", "bending")),
    "pi_h": _Number(1, 0.001, 1000, sizings=("contact",)),
    "pi_f": _Number(1, 0.001, 1000, sizings=("bending",)),
    "pi_z": _Number(1, 0.001, 1000, sizings=("bending",)),
    "sun_ratio": _Number(1, 1e-6, 1e6, sizings=("kinematic",)),
}


@dataclass(frozen=True)
class SplitOptions:
    train: str
    sizing: str
    planets: tuple[int, ...]
    star_planets: int | None  # None: as many as the differential has
    numbers: dict[str, float]  # those that this train and sizing use
    warnings: tuple[str, ...]


def read_split_options(
    train: str | None,
    sizing: str,
    planets: Sequence[str],
    star_planets: int | None,
    given: Mapping[str, float | None],
) -> SplitOptions:
    """Raises an InputError that lists every fault. An option that has no effect gets a warning."""
    stated = {key: value for key, value in given.items() if value is not None}
    if "ratio" in stated:
        stated["ratio"] = abs(stated["ratio"])
    if train is None:
        two_stages = star_planets is not None or stated.keys() - {"carrier_factor"}
        train = CLOSED if two_stages else "planetary"
    train, sizing = (text.strip().lower().replace("_", "-") for text in (train, sizing))
    counts = [word for text in planets for word in text.replace(",", " ").split()]
    if faults := list(_faults(train, sizing, counts, star_planets, stated)):
        raise InputError(*faults)
    numbers = {
        key: float(stated.get(key, rule.default))
        for key, rule in _NUMBERS.items()
        if train in rule.trains and sizing in rule.sizings
    }
    idle = [key for key in stated if key not in numbers]
    if star_planets is not None and train != CLOSED:
        idle.append("star_planets")
    return SplitOptions(
        train,
        sizing,
        tuple(sorted(set(map(int, counts)))) or DEFAULT_PLANETS,
        star_planets,
        numbers,
        tuple(f"{option(key)} has no effect on {train} with {sizing} sizing." for key in idle),
    )


def option(key: str) -> str:
    return "--" + key.replace("_", "-")


def _faults(
    train: str, sizing: str, planets: list[str], star_planets: int | None, stated: dict[str, float]
) -> Iterator[str]:
    for key, value, choices in (("train", train, TRAINS), ("sizing", sizing, SIZINGS)):
        if value not in choices:
            yield f'--{key}: there is no closed form for "{value}". Give {listed(choices, "or")}.'
    allowed = [str(count) for count in range(FEWEST_PLANETS, MOST_PLANETS + 1)]
    star = [] if star_planets is None else [str(star_planets)]
    for key, counts in (("planets", planets), ("star_planets", star)):
        for count in counts:
            if count not in allowed:
                yield (
                    f"{option(key)}: give a whole number from {FEWEST_PLANETS} to {MOST_PLANETS}, "
                    f"not {count}."
                )
    for key, number in stated.items():
        low, high = _NUMBERS[key].low, _NUMBERS[key].high
        if not low <= number <= high:
            yield f"{option(key)}: give a number from {low:g} to {high:g}, not {number:g}."
