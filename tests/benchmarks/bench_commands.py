"""Whole commands: wall time, and the peak memory of all their processes together.

python tests/benchmarks/bench_commands.py [examples] [exact]
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

STUDIES = Path(__file__).parents[2] / "studies"
SERIES = """
train = "planetary+planetary"
[duty]
ratio = 26
ratio_tolerance = 0.03
input_speed_rpm = 3000
input_torque_nm = 30
application_factor = 1.25
[space]
module_mm = {{ min = 1, max = 5 }}
teeth = {{ min = 17, max = {teeth} }}
planets = [3, 4]
[dynamics]
load_inertia_kg_m2 = 0.05
"""


def measure(*arguments):
    """Seconds, and megabytes of resident memory."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "optimizer", *map(str, arguments)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children()]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        with suppress(psutil.TimeoutExpired):
            process.wait(0.25)
    assert process.returncode == 0, command
    return time.perf_counter() - start, peak / 1e6


def run(study, folder, *options):
    seconds, megabytes = measure("run", study, "--out", folder, *options)
    record = json.loads((folder / "run.json").read_text(encoding="utf-8"))
    print(
        f"{study.stem} {' '.join(map(str, options))} | {record['candidates']:.2g} candidates | "
        f"{record['method']} | {record['evaluations']:,} evaluations | "
        f"{record['designs']:,} designs | {seconds:.1f} s | {megabytes:.0f} MB",
        flush=True,
    )
    return seconds, megabytes


def examples(folder):
    print(f"--help | {statistics.median(measure('--help')[0] for _ in range(5)):.2f} s")
    for study in sorted(STUDIES.glob("*.toml")):
        run(study, folder)


def exact(folder):
    results = {}
    for name, teeth, workers in (("small", 57, 2), ("large", 88, 2), ("large", 88, 1)):
        study = folder / f"{name}.toml"
        study.write_text(SERIES.format(teeth=teeth))
        results[name, workers] = run(study, folder, "--method", "exact", "--workers", workers)
    print(f"memory, large over small: {results['large', 2][1] / results['small', 2][1]:.2f}")
    print(f"two workers against one: {results['large', 1][0] / results['large', 2][0]:.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or ["examples", "exact"]:
            {"examples": examples, "exact": exact}[part](Path(scratch))
