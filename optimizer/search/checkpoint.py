"""A run's state on disk, so that it can go on after an interruption.

Format 1 is a NumPy .npz archive, which holds no pickles. Its member `header` is UTF-8 JSON with
`format`, the resolved `study`, the `search` settings, each job's `layout`, and the `seconds` spent.
Every other member is an array of a job's state, named `<job>.<name>`. Genes index the tables of
`problems.space`, so a change in the order of those tables needs a new format.
"""

import io
import json
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from optimizer.errors import InputError
from optimizer.inputs.search import Search
from optimizer.inputs.study import Study
from optimizer.outputs.files import write_file
from optimizer.search.jobs import Job

FORMAT = 1
CHECKPOINT_NAME = "checkpoint.npz"
_REMEDY = "Undo the change, or run without --resume to start again."


def _differences(old: Any, new: Any, key: str = "") -> list[str]:
    if isinstance(old, dict) and isinstance(new, dict):
        return [
            found
            for name in dict.fromkeys([*old, *new])
            for found in _differences(old.get(name), new.get(name), f"{key}.{name}".lstrip("."))
        ]
    return [] if old == new else [key]


class Checkpoint:
    def __init__(self, path: Path, study: Study, search: Search) -> None:
        self.path = path
        # The limit on an exact search changes no result, so it may be raised before resuming.
        tables = {key: value for key, value in study.resolved.items() if key != "search"}
        settings = {k: v for k, v in vars(search).items() if k != "max_exact_candidates"}
        self._identity = json.loads(json.dumps({"study": tables, "search": settings}))

    @staticmethod
    def _layout(jobs: Sequence[Job]) -> list[dict[str, Any]]:
        return [
            {"method": job.method, "candidates": job.candidates, "levels": job.levels}
            for job in jobs
        ]

    def save(self, jobs: Sequence[Job], seconds: float) -> None:
        header = {"format": FORMAT, **self._identity, "layout": self._layout(jobs)}
        text = json.dumps(header | {"seconds": seconds}).encode()
        members: dict[str, Any] = {"header": np.frombuffer(text, dtype=np.uint8)}
        for index, job in enumerate(jobs):
            members |= {f"{index}.{name}": array for name, array in job.state().items()}
        buffer = io.BytesIO()
        np.savez(buffer, **members)
        write_file(self.path, buffer.getvalue())

    def read(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """The header and the arrays. Refuses the checkpoint of another study."""
        try:
            with self.path.open("rb") as stream, np.load(stream, allow_pickle=False) as archive:
                members = dict(archive)
            header = json.loads(members.pop("header").tobytes())
            newer = header["format"] > FORMAT
        except (OSError, ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error):
            raise InputError(
                f"{self.path}: this checkpoint is damaged. Run without --resume to start again."
            ) from None
        if newer:
            raise InputError(
                f"{self.path}: format: this checkpoint has format {header['format']}, and this "
                f"release reads up to {FORMAT}. Upgrade Gearfront, or run without --resume."
            )
        changed = _differences(header.get("study"), self._identity["study"])
        changed += _differences(header.get("search"), self._identity["search"], "search")
        if changed:
            raise InputError(
                f"{self.path}: the study has changed since this checkpoint was written, in "
                f"{', '.join(changed)}. {_REMEDY}"
            )
        return header, members

    def restore(self, jobs: Sequence[Job], stored: tuple[dict[str, Any], dict[str, Any]]) -> float:
        """Put the jobs where they were, from what `read` gave. Returns the seconds spent so far."""
        header, members = stored
        if header["layout"] != self._layout(jobs):
            raise InputError(
                f"{self.path}: the search space or its method has changed since this checkpoint "
                f"was written. {_REMEDY}"
            )
        states: list[dict[str, Any]] = [{} for _ in jobs]
        for key, array in members.items():
            index, name = key.split(".", 1)
            states[int(index)][name] = array
        for job, state in zip(jobs, states, strict=True):
            job.restore(state)
        return float(header["seconds"])
