"""The files that `modes` writes."""

import tomli_w

from optimizer.inputs.vibration.subject import Subject
from optimizer.outputs.vibration.folder import Record, column_name, csv_bytes, records_csv
from optimizer.outputs.vibration.mode_plots import (
    campbell_plot,
    coupling_plot,
    energy_plot,
    sweep_plot,
)
from optimizer.outputs.vibration.shape_plots import shapes_plot
from problems.dynamics.coupling import coupling
from problems.dynamics.modal import displacements

_LUMPED_HEAD = "# A lumped model derived from a design. reduced_mass_kg is J/r^2.\n"


def modes_files(subject: Subject, record: Record, shapes: int) -> dict[str, bytes]:
    full = coupling(subject.structure)
    files = {
        "modes.csv": records_csv(record["modes"]),
        "shapes.csv": _shapes_csv(subject),
        "shapes.png": shapes_plot(subject, shapes),
        "energy.png": energy_plot(record),
        "coupling.csv": csv_bytes(
            ("coordinate", *map(column_name, full.names)),
            (
                [column_name(n), *row]
                for n, row in zip(full.names, full.values.tolist(), strict=True)
            ),
        ),
        "coupling.png": coupling_plot(record),
    }
    if "campbell" in record:
        files["campbell.png"] = campbell_plot(record)
        header = ("speed_rpm", "excitation", "mode", "family", "frequency_hz")
        files["crossings.csv"] = records_csv(record["campbell"]["crossings"], header)
    if lumped := record.get("parameters", {}).get("lumped_model"):
        files["lumped.toml"] = (_LUMPED_HEAD + tomli_w.dumps(lumped)).encode()
    if "sweep" in record:
        key, points = record["sweep"]["key"], record["sweep"]["points"]
        files["sweep.png"] = sweep_plot(record)
        files["sweep.csv"] = records_csv(
            [{key: point["value"], **mode} for point in points for mode in point.get("modes", [{}])]
        )
        files["sweep-coupling.csv"] = csv_bytes(
            (key, "first", "second", "gamma"),
            (
                (point["value"], *pair.split(" – "), gamma)
                for point in points
                for pair, gamma in point.get("coupling", {}).items()
            ),
        )
    return files


def _shapes_csv(subject: Subject) -> bytes:
    structure = subject.structure
    names = [column_name(coordinate.name) for coordinate in structure.coordinates]
    rows = (
        (number, repeat, mode.hertz, *shape)
        for number, mode in enumerate(subject.modes, 1)
        for repeat, shape in enumerate((displacements(structure, mode).T.round(9) + 0).tolist(), 1)
    )
    return csv_bytes(("mode", "repeat", "frequency_hz", *names), rows)
