"""The name that was probably meant, where taking it would not change what a number means."""

from collections.abc import Iterable
from contextlib import suppress
from difflib import SequenceMatcher, get_close_matches

from optimizer.inputs.reading.units import UnclearUnitError, conversion, is_unit, split_key

_OPPOSITES = ({"input", "output"}, {"motor", "output"}, {"min", "max"}, {"time", "share"})


def _opposed(word: str, name: str) -> bool:
    own, other = set(word.split("_")), set(name.split("_"))
    return any(pair <= own ^ other and len(pair & own) == 1 for pair in _OPPOSITES)


def _with_unit_of(word: str, name: str) -> str | None:
    """`name` ending in the unit that `word` ends in; None if that is not of its kind."""
    stem, own = split_key(name)
    parts = word.split("_")
    tails = [parts[cut:] for cut in range(1, len(parts))]
    if word.endswith(f"_{own}") and own:
        longer = [tail for tail in tails if len(tail) > len(own.split("_"))]
        if not any(is_unit("_".join(tail)) and tail[0] not in stem.split("_") for tail in longer):
            return name
    for tail in tails if own else ():
        with suppress(UnclearUnitError):
            if conversion(tuple(tail), own):
                return "_".join([stem, *tail])
    last = parts[-1] if tails else ""
    if not last or last in name.split("_")[: len(stem.split("_"))]:
        return name
    if is_unit(last) and (own or len(last) > 1 or len(name.rpartition("_")[2]) > 2):
        return None
    misspelt = max(SequenceMatcher(None, last, part).ratio() for part in name.split("_")) > 0.6
    return name if misspelt or not own else None


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name that `word` is most likely a misspelling or a shortening of.

    The hint keeps the word's unit, and never swaps one shaft or one bound for the other.
    """
    names = {name.lower(): name for name in known}
    word = word[:80].lower()
    longer = [name for name in names if name.startswith(f"{word}_")]
    matches = get_close_matches(word, longer, 1, 0) or get_close_matches(word, names, 3, 0.65)
    for match in matches:
        if not _opposed(word, match) and (hint := _with_unit_of(word, match)):
            return names.get(hint, hint)
    return None
