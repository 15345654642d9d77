"""The tables that `response` writes, and the list of its files."""

import numpy as np

from optimizer.inputs.vibration.case import Case
from optimizer.outputs.vibration.folder import Record, column_name, csv_bytes
from optimizer.outputs.vibration.response_plots import random_plot, speed_plot, time_plot
from optimizer.outputs.vibration.response_record import finite, mass_names, mesh_names
from problems.arrays import RPM, UM, Array
from problems.dynamics.forced import Response
from problems.dynamics.response_study import ResponseStudy
from problems.dynamics.scatter import PERCENTILES


def response_files(case: Case, study: ResponseStudy, record: Record) -> dict[str, bytes]:
    name = record["name"]
    files = {"speed.csv": _speed_csv(case, study), "speed.png": speed_plot(name, case, study)}
    if study.running.valid[0]:
        files |= {"time.csv": _time_csv(case, study), "time.png": time_plot(name, case, study)}
    if "random" in record:
        files |= {"random.csv": _random_csv(case, study), "random.png": random_plot(record, study)}
    return files


def _named(names: list[str], suffix: str, values: Array) -> dict[str, Array]:
    return {f"{column_name(name)}_{suffix}": v for name, v in zip(names, values.T, strict=True)}


def _loads(case: Case, word: str, loads: Array) -> dict[str, Array]:
    """A design's forces in N; a lumped model's torques at the input."""
    unit = "n" if case.lever else "nm"
    return _named(mesh_names(case.chain.planets), word + unit, loads / (case.lever or 1))


def _by_case(inputs: dict[str, Array], response: Response, results: dict[str, Array]) -> bytes:
    """A row for each case, whose results are empty unless its state is "valid"."""
    results = {"load_sharing": response.load_sharing, "peak_factor": response.peak_factor} | results
    fault = np.where(response.resonant, "undamped resonance", "contact lost")
    columns = [values.tolist() for values in inputs.values()]
    columns.append(np.where(response.valid, "valid", fault).tolist())
    columns += [finite(np.where(response.valid, values, np.nan)) for values in results.values()]
    return csv_bytes((*inputs, "state", *results), zip(*columns, strict=True))


def _speed_csv(case: Case, study: ResponseStudy) -> bytes:
    response, results = study.over_speed, {}
    if case.tolerance:
        levels = [f"p{level}" for level in PERCENTILES]
        results = _named(levels, "load_sharing", study.sharing_over_speed)
    results |= _loads(case, "peak_", response.peak) | _loads(case, "least_", response.least)
    results |= _named(mass_names(study), "amplitude_rad", response.amplitude)
    return _by_case({"speed_rpm": study.speeds / RPM}, response, results)


def _time_csv(case: Case, study: ResponseStudy) -> bytes:
    loads, angles = study.history
    sun = loads[:, : case.chain.planets]
    columns = {"time_s": study.times, "load_sharing": sun.max(axis=1) / sun.mean(axis=1)}
    columns |= _loads(case, "", loads) | _named(mass_names(study), "rad", angles)
    return csv_bytes(list(columns), np.column_stack(list(columns.values())).tolist())


def _random_csv(case: Case, study: ResponseStudy) -> bytes:
    errors = study.errors + case.forcing.errors
    unit, size = ("um", case.lever / UM) if case.lever else ("rad", 1)
    names = [f"interference {number}" for number in range(1, case.chain.planets + 1)]
    return _by_case(_named(names, unit, errors * size), study.samples, {})
