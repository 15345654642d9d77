"""Reading a study that came from elsewhere, without opening any path that it names."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from optimizer.errors import InputError
from optimizer.inputs.reading.report import printable

Files = Mapping[str, bytes | Path]
_supplied: ContextVar[Files | None] = ContextVar("supplied", default=None)


@contextmanager
def only_files(files: Files | Path) -> Iterator[None]:
    """Within this, every reader takes its file from `files`, and refuses any other.

    `files` gives the bytes or the real path under each name, or is a folder whose ordinary files
    count. A path that a study names is known by its last part alone, in any letter case.
    """
    if isinstance(files, Path):
        files = {p.name: p for p in files.iterdir() if p.is_file() and not p.is_symlink()}
    token = _supplied.set({_last_part(name): content for name, content in files.items()})
    try:
        yield
    finally:
        _supplied.reset(token)


def _last_part(name: str) -> str:
    return name.replace("\\", "/").rpartition("/")[2].casefold()


def source_of(path: Path) -> Path | io.BytesIO:
    """Where a file's content is to be had."""
    files = _supplied.get()
    if files is None:
        return path
    content = files.get(_last_part(path.name))
    if content is None:
        raise InputError(f"{printable(path.name)}: this file was not supplied. Add it.")
    return io.BytesIO(content) if isinstance(content, bytes) else content
