"""Refusing, before any search, a ratio out of reach or a space too large to list."""

from collections.abc import Sequence
from itertools import chain

from optimizer.inputs.report import Report, listed
from problems.space.options import Space, SpaceTooLargeError
from problems.trains.catalogue import Train, find_train

# The trains to suggest, from the simplest.
_ALONE = ("pair", "planetary", "star", "stepped", "closed-differential")
_STEEP = ("wolfrom", "aa")  # their bounds are too loose to go by at small ratios
_STEEP_RATIO = 10
_SERIES = (
    *("pair+pair", "planetary+pair", "planetary+planetary"),
    *("pair+pair+pair", "planetary+planetary+planetary", "planetary+wolfrom", "wolfrom+wolfrom"),
)
_COAXIAL = ("coaxial-planetary", "coaxial-aa", "coaxial-2aa-3", "coaxial-2aa-8")
_MOST_SUGGESTED = 6


def check_sizes(trains: Sequence[Train], space: Space, report: Report) -> bool:
    """Whether every train's tooth sets can be listed."""
    from problems.space.reach import check_size

    for train in trains:
        try:
            check_size(train, space)
        except SpaceTooLargeError as error:
            report.error("space.teeth", f"for {train.name}, {error}")
            return False
    return True


def check_ratio(
    trains: Sequence[Train], space: Space, ratio: float, tolerance: float, report: Report
) -> None:
    """An error if no train reaches the ratio, and else a warning for each one that does not."""
    from problems.space.reach import ratio_reach

    def reaches(train: Train) -> bool:
        least, greatest = ratio_reach(train, space)
        return (
            least <= ratio * (1 + tolerance + 1e-9) and ratio * (1 - tolerance - 1e-9) <= greatest
        )

    def shortfall(train: Train) -> str:
        least, greatest = ratio_reach(train, space)
        if not 0 < least <= greatest:
            return f"{train.name} cannot be assembled from these teeth and planets"
        return f"{train.name} reaches {least:.4g} to {greatest:.4g}"

    short = [train for train in trains if not reaches(train)]
    if len(short) < len(trains):
        for train in short:
            report.warn("duty.ratio", f"{ratio:g} is out of one train's reach: {shortfall(train)}.")
        return
    coaxial = _COAXIAL if any(len(train.outputs) == 2 for train in trains) else ()
    steep = _STEEP if ratio >= _STEEP_RATIO else ()
    others = (find_train(name, None, ratio < 1) for name in chain(coaxial, _ALONE, steep, _SERIES))
    able = [train.name for train in others if reaches(train)][:_MOST_SUGGESTED]
    remedy = (
        f"Trains that can reach it: {listed(able, 'and')}. Choose one, or widen" if able else ""
    )
    report.error(
        "duty.ratio",
        f"{ratio:g} is out of reach: {'; '.join(map(shortfall, short[:5]))}. "
        f"{remedy or 'No usual train reaches it either. Widen'} teeth or planets in [space].",
    )
