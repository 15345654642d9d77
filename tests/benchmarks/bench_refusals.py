"""How long it takes to refuse a file that is past a stated limit.

python -m tests.benchmarks.bench_refusals
"""

import tempfile
from pathlib import Path

from tests.inputs.oversized import refusals

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name, (_, seconds) in sorted(refusals(Path(folder)).items()):
            print(f"{name:20}{seconds:6.2f} s")
