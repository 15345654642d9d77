"""The record of `modes` as text."""

from optimizer.outputs.vibration.folder import Record
from optimizer.outputs.vibration.text import figure, table

MOST_CROSSINGS = 40


def modes_text(record: Record) -> str:
    parts = [_summary(record), _frequencies(record["modes"]), _coupling(record["coupling"])]
    if "campbell" in record:
        parts.append(_campbell(record["campbell"]))
    if "parameters" in record:
        parts.append(_parameters(record["parameters"]))
    if "sweep" in record:
        parts.append(_sweep(record["sweep"]))
    return "\n\n".join(parts)


def family_name(mode: Record, staged: bool) -> str:
    return f"s{mode['stage']} {mode['family']}" if staged and mode["stage"] else mode["family"]


def is_staged(modes: list[Record]) -> bool:
    return any((mode["stage"] or 1) > 1 for mode in modes)


def _summary(record: Record) -> str:
    count, rigid = len(record["frequencies_hz"]), record["rigid_body_modes"]
    lines = [
        f"{record['name']}: {count} modes, {rigid or 'none'} of them rigid-body",
        f"First natural frequency: {figure(record['frequency_hz'], 6)} Hz",
    ]
    if "resonance_margin" in record:
        lines.append(f"Resonance margin: {record['resonance_margin']:.4f}")
    lines += [f"FAILS the limit {limit}" for limit in record.get("broken_limits", ())]
    return "\n".join(lines)


def _frequencies(modes: list[Record]) -> str:
    rows = []
    for mode in modes:
        shares = sorted(mode["strain_energy"].items(), key=lambda item: -item[1])[:3]
        where = ", ".join(f"{part} {100 * share:.0f} %" for part, share in shares if share >= 0.05)
        rows.append(
            (
                str(mode["mode"]),
                figure(mode["frequency_hz"], 5, 1),
                figure(mode["frequency_rad_per_s"], 5, 1),
                family_name(mode, is_staged(modes)),
                str(mode["multiplicity"]),
                where if mode["frequency_hz"] else "none: rigid-body motion",
            )
        )
    return table(("Mode", "Hz", "rad/s", "Family", "Times", "Strain energy"), rows, ">>><><")


def _coupling(coupling: Record) -> str:
    """Only the lines that hold something, and a planet's or a pinion's freedoms as the columns."""
    names, gamma = coupling["coordinates"], coupling["gamma"]
    title = "Coupling gamma = c_ij^2/(c_ii c_jj), the largest over the planets and over x and y"
    columns = [index for index, name in enumerate(names) if name.startswith("planet ")]
    if len(columns) < 3:
        pairs = [(i, j) for i in range(len(names)) for j in range(i) if gamma[i][j] >= 5e-5]
        pairs.sort(key=lambda pair: -gamma[pair[0]][pair[1]])
        rows = [(names[j], names[i], f"{gamma[i][j]:.4f}") for i, j in pairs[:15]]
        more = f"\nThese are the 15 strongest of {len(pairs)}." * (len(pairs) > 15)
        return f"{title}\n{table(('Coordinate', 'With', 'gamma'), rows, '<<>')}{more}"
    cells = [
        (name, *("-" if row == column else f"{gamma[row][column]:.4f}" for column in columns))
        for row, name in enumerate(names)
        if any(gamma[row][column] for column in columns)
    ]
    return f"{title}\n{table(('', *(names[column] for column in columns)), cells)}"


def _campbell(campbell: Record) -> str:
    nominal, found, parts = campbell["nominal_speed_rpm"], campbell["crossings"], []
    if nominal:
        rows = [
            (source["name"], figure(source["order"]), figure(source["frequency_hz"]))
            for source in campbell["excitations"]
        ]
        parts.append(table(("Excitation", "Per input turn", f"Hz at {nominal:g} rpm"), rows))
    span = "from {:g} to {:g} rpm".format(*campbell["speed_range_rpm"])
    if not found:
        return "\n\n".join([*parts, f"No excitation meets a natural frequency {span}."])
    title = f"Crossings {span}: {len(found)}"
    if len(found) > MOST_CROSSINGS:
        found = sorted(found, key=lambda row: abs(row["speed_rpm"] - (nominal or 0)))
        found = sorted(found[:MOST_CROSSINGS], key=lambda row: row["speed_rpm"])
        title += f". The {MOST_CROSSINGS} nearest {nominal or 0:g} rpm; crossings.csv has all"
    lines = [
        (
            figure(c["speed_rpm"], 5, 1),
            c["excitation"],
            str(c["mode"]),
            c["family"],
            figure(c["frequency_hz"], 5, 1),
        )
        for c in found
    ]
    listing = table(("Input rpm", "Excitation", "Mode", "Family", "Hz"), lines, "><><>")
    return "\n\n".join([*parts, f"{title}\n{listing}"])


def _parameters(parameters: Record) -> str:
    parts = []
    for number, stage in enumerate(parameters["stages"], 1):
        planets = f", {stage['planets']} planets" if stage["planets"] else ""
        parts.append(
            f"Lumped parameters of stage {number}: centre distance "
            f"{figure(stage['centre_distance_mm'], 6)} mm{planets}"
        )
        for key, title in (("members", "Member"), ("meshes", "Mesh")):
            rows = [(name, *map(figure, values.values())) for name, values in stage[key].items()]
            parts.append(table((title, *next(iter(stage[key].values()))), rows))
    if parameters["lumped_model"]:
        parts.append("lumped.toml holds them as a lumped model with the same frequencies.")
    else:
        parts.append(f"No lumped model file can hold this design: {parameters['reason']}.")
    return "\n\n".join(parts)


def _sweep(sweep: Record) -> str:
    rows, refused = [], []
    for point in sweep["points"]:
        if "problem" in point:
            refused.append(f"No result at {point['value']:g}: {point['problem']}")
        lowest = [m["frequency_hz"] for m in point.get("modes", ()) if m["frequency_hz"]][:4]
        gamma = figure(max(point["coupling"].values(), default=0), 4) if lowest else "-"
        cells = [*(figure(value, 5, 1) for value in lowest), *"----"][:4]
        rows.append((f"{point['value']:.6g}", *cells, gamma))
    header = (sweep["key"], "1st Hz", "2nd Hz", "3rd Hz", "4th Hz", "Largest gamma")
    title = "Sweep: the lowest distinct elastic frequencies"
    return "\n".join([title, table(header, rows, ">"), *refused])
