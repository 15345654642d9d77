"""One run, in a process of its own, so that cancelling it is certain and frees its memory."""

import signal
import sys
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from optimizer.api.result import Result, run
from optimizer.app.form import in_form_words
from optimizer.errors import InputError
from optimizer.inputs.study import Study
from optimizer.outputs.description import describe
from optimizer.outputs.report.payload import meaning
from optimizer.outputs.study_remedies import study_remedies
from optimizer.search.observer import Observer
from optimizer.search.workers import serve_parent
from optimizer.storage import write_file
from problems.drive.obstacles import obstacle

STUDY_NAME = "study.toml"
_MOST_REASONS = 5


class _Teller(Observer):
    def __init__(self, pipe: Connection) -> None:
        self._pipe = pipe

    def note(self, text: str) -> None:
        self._pipe.send({"note": text})

    warn = note

    def advanced(self, share: float) -> None:
        self._pipe.send({"share": share})


def search(study: Study, text: str, folder: Path, pipe: Connection) -> None:
    """Run a study and save it with its file's `text`. Each message updates the run's status."""
    serve_parent()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # which also stops its workers
    try:
        result = run(study, observer=_Teller(pipe), workers=None)
        if not len(result.front):
            pipe.send({"state": "infeasible", **_obstacles(result)})
            return
        pipe.send({"share": 1, "note": "Writing the report"})
        result.save(folder)
        write_file(folder / STUDY_NAME, text)
        pipe.send({"state": "done"})
    except InputError as error:
        pipe.send({"state": "failed", "note": str(error)})


def _obstacles(result: Result) -> dict[str, Any]:
    """What stood in the way of a run that found nothing."""

    def named(constraint: str) -> str:
        return f"{meaning(constraint) or 'rule'} ({constraint})"

    record = result.record
    motors = [obstacle(conditions.duty) for conditions in result.study.alternatives]
    if all(motors):
        return {"remedies": motors}
    nearest = record["nearest"] or {"broken": []}
    return {
        "remedies": [*filter(None, motors), *map(in_form_words, study_remedies(record))],
        "broken": [
            f"{named(b['constraint'])}: {b['value']:.4g}, against {round(b['limit'], 9):.4g}"
            for b in nearest["broken"]
        ],
        "nearest": "\n".join(describe(nearest["design"], "")) if "design" in nearest else "",
        "rejected": [
            f"{named(name)}: {count:,}"
            for name, count in list(record["rejected"].items())[:_MOST_REASONS]
        ],
        "trains": [f"{train['train']}: {train['verdict']}" for train in record["trains"]],
    }
