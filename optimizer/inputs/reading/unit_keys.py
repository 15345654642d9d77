"""The keys of a table that end in another unit than their own, and their values converted."""

from collections.abc import Callable, Collection, Mapping
from numbers import Real
from typing import Any

from optimizer.inputs.reading.numerals import read_number
from optimizer.inputs.reading.units import Conversion, UnclearUnitError, key_conversion, split_key


def own_key(key: str, known: Collection[str]) -> tuple[str, Conversion] | None:
    """The known key that `key` is in another unit. Raises an UnclearUnitError."""
    written = getattr(key, "written", key)
    for name in known:
        stem, unit = split_key(name)
        if unit and key.startswith(f"{stem}_") and (convert := key_conversion(written, name)):
            return name, convert
    return None


def converted(value: Any, convert: Conversion) -> Any:
    """Every number of a value, list or table. What is no clear number is left to its reader."""
    if isinstance(value, Mapping):
        # A range's `points` is a count, and its `step` a difference.
        ways = {"points": Conversion(), "step": Conversion(convert.scale)}
        return {key: converted(item, ways.get(key, convert)) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [converted(item, convert) for item in value]
    if isinstance(value, str) and (reading := read_number(value)):
        return value if reading.doubtful and reading.mark == "," else convert.rounded(reading.value)
    if isinstance(value, Real) and not isinstance(value, bool) and abs(value) < 1e300:  # type: ignore[operator]
        return convert.rounded(float(value))
    return value


def in_own_units(
    table: Mapping[str, Any], known: Collection[str], fault: Callable[[str, str], object]
) -> tuple[dict[str, Any], dict[str, str]]:
    """The table under its known keys, and for each converted key the one that was written.

    Keys that are unknown in every unit stay. `fault` is given a key and what is wrong with it.
    """
    result = dict(table)
    written: dict[str, str] = {}
    strange = [key for key in table if key not in known]
    if not strange:
        return result, written
    stems = tuple(split_key(name)[0] for name in known)
    for key in [key for key in strange if key.startswith(stems)]:
        try:
            found = own_key(key, known)
        except UnclearUnitError as error:
            fault(key, str(error))
            del result[key]
            continue
        if found:
            name, value = found[0], result.pop(key)
            if name in result:
                fault(key, f"{written.get(name, name)} is given too. Keep one.")
            else:
                result[name], written[name] = converted(value, found[1]), str(key)
    return result, written
