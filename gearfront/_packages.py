"""Gearfront's other two packages have common names, which a user's own modules can hide."""

import sys
from importlib.util import find_spec
from pathlib import Path

_HOME = Path(__file__).resolve().parent.parent


def check_packages() -> None:
    """Raise an ImportError that names the file in the way, if there is one."""
    for name in ("optimizer", "problems"):
        loaded = getattr(sys.modules.get(name), "__file__", None)
        origin = loaded or getattr(find_spec(name), "origin", None)
        if origin and Path(origin).resolve().parent != _HOME / name:
            raise ImportError(
                f"{origin} hides Gearfront's own package `{name}`. Rename it, or move it away "
                "from your script."
            )
