"""Whole commands: wall time, and the peak memory of all their processes together.

python tests/benchmarks/bench_commands.py [examples] [exact] [find] [three] [release]
"""

import io
import json
import statistics
import subprocess
import sys
import tarfile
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
TWO_STAGES = """
train = "planetary+planetary"
duty = { ratio = 32, input_speed_rpm = 2400, input_torque_nm = 18 }
"""
THREE_STAGES = """
train = "planetary+planetary+planetary"
duty = { ratio = 100, input_speed_rpm = 3000, output_torque_nm = 500 }
search = { objectives = ["mass", "efficiency"], resolution = 0.02 }
"""
SMALL = """
train = "planetary"
duty = { ratio = 5, input_speed_rpm = 3000, output_torque_nm = 110 }
"""
FIRST_RELEASE = "75416af"


def measure(*arguments, source=STUDIES.parent):
    """Seconds, and megabytes of resident memory. `source` is the checkout whose code runs."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "optimizer", *map(str, arguments)]
    process = psutil.Popen(
        command, cwd=source, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children()]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        with suppress(psutil.TimeoutExpired):
            process.wait(0.1)
    assert process.returncode == 0, command
    return time.perf_counter() - start, peak / 1e6


def report(name, folder, seconds, megabytes):
    record = json.loads((folder / "run.json").read_text(encoding="utf-8"))
    print(
        f"{name} | {record['candidates']:.2g} candidates | {record['method']} | "
        f"within {record.get('proven_within')} | {record['evaluations']:,} evaluations | "
        f"{record['designs']:,} designs | {seconds:.1f} s | {megabytes:.0f} MB",
        flush=True,
    )
    return record


def run(study, folder, *options, **source):
    figures = measure("run", study, "--out", folder, *options, **source)
    report(" ".join(map(str, (study.stem, *options))), folder, *figures)
    return figures


def written(folder, name, text):
    (folder / f"{name}.toml").write_text(text, encoding="utf-8")
    return folder / f"{name}.toml"


def examples(folder):
    print(f"--help | {statistics.median(measure('--help')[0] for _ in range(5)):.2f} s")
    for study in sorted(STUDIES.glob("*.toml")):
        run(study, folder)


def exact(folder):
    results = {}
    for name, teeth, workers in (("small", 57, 2), ("large", 88, 2), ("large", 88, 1)):
        study = written(folder, name, SERIES.format(teeth=teeth))
        results[name, workers] = run(study, folder, "--method", "exact", "--workers", workers)
    print(f"memory, large over small: {results['large', 2][1] / results['small', 2][1]:.2f}")
    print(f"two workers against one: {results['large', 1][0] / results['large', 2][0]:.2f}")


def find(folder):
    for ratio in (5, 30, 100):
        duty = "--ratio", ratio, "--speed", 3000, "--torque", 100
        record = report(f"find {ratio}", folder, *measure("find", *duty, "--out", folder))
        print("  not proven:", [t["train"] for t in record["trains"] if t["proven_within"] is None])


def three(folder):
    run(written(folder, "three", THREE_STAGES), folder)


def to_table(study, folder, source):
    """Seconds until the first line of the table is printed."""
    command = [sys.executable, "-u", "-m", "optimizer", "run", study, "--out", folder]
    start = time.perf_counter()
    with subprocess.Popen(
        command, cwd=source, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as process:
        process.stdout.readline()
        seconds = time.perf_counter() - start
        process.communicate()
    return seconds


def release(folder):
    """Against the first release, which is taken from git."""
    archive = subprocess.check_output(["git", "archive", FIRST_RELEASE], cwd=STUDIES.parent)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        files.extractall(folder / "first")
    sources = folder / "first", STUDIES.parent
    for number, source in ((1, sources[0]), (1, sources[1]), (2, sources[1])):
        small = written(folder, "small", f"format = {number}{SMALL}")
        seconds = statistics.median(to_table(small, folder / "out", source) for _ in range(5))
        print(f"a small study in format {number}, {source.name} | {seconds:.2f} s to its table")
    options = written(folder, "two", TWO_STAGES), folder / "out", "--method", "exact"
    then, now = (run(*options, "--workers", 2, source=source)[0] for source in sources)
    print(f"the two-stage proof: {then / now:.1f} times as fast")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (examples, exact, find, three, release)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            parts[name](Path(scratch))
