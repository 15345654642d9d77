"""A user's program, written against the manual of the second release. Never change it to pass.

It takes the folder of stored format 2 files and a folder to write in, and prints what it found
as JSON.
"""

import json
import sys
from pathlib import Path

import gearfront

stored, out = map(Path, sys.argv[1:])
found = {}

study = {
    "format": 2,
    "train": "planetary",
    "duty": {"ratio": 5, "input_speed_rpm": 3000, "output_torque_nm": 20},
    "space": {"module_mm": [0.8, 1], "teeth": {"min": 17, "max": 45}, "planets": 3},
}
result = gearfront.run(
    study,
    method="exact",
    seed=2,
    max_exact_candidates=10**9,
    workers=1,
    scheduler=None,
    checkpoint=None,
    resume=False,
)
found["complete"] = result.record["complete"]
found["rows"] = len(result.margins) - len(result.front)
found["shortlist"] = list(result.shortlist["best_for"])

design = result.pick(where="mass_kg < 4", weights={"mass": 2, "efficiency": 1})
design.save(out / "design.toml")
masses = [gearfront.rate(source)["mass_kg"] for source in (design.to_dict(), out / "design.toml")]
found["masses"] = [design.row["mass_kg"], *masses]
found["sheet"] = gearfront.rate(design, compare=True).sheet
found["text"] = design.text
try:
    result.pick(where="mass_kg < 0.001")
except gearfront.NoMatchError as error:
    found["no_match"] = str(error)
try:
    gearfront.load_study(study | {"train": "worm"})
except gearfront.InputError as error:
    found["problems"] = len(error.problems)

figure = result.plot("mass_kg", "efficiency", title="Mine", file=out / "plot.png")
found["axes"] = len(figure.axes)
result.save(out / "results", spreadsheets=True)
again = gearfront.load_result(out / "results")
found["reloaded"] = list(again.front["design"]) == list(result.front["design"])

gearfront.export(design, out / "gears.dxf", backlash_mm=0.03, stage=1)
gearfront.export(design, out / "sun.stl", part="s1_sun", clearance_mm=0.1)
gearfront.export(design, out / "unit.3mf", assembled=True, parts_list=out / "parts.csv")

pairs = gearfront.find(ratio=2, speed=1450, torque=10, life=1000, train="pair")
found["ratios"] = pairs.front["ratio"].tolist()

stated = gearfront.load_design(stored / "stated-design.toml")
rated = gearfront.evaluate(stated.gearbox, stated.conditions)
found["safeties"] = [gearfront.rate(stated)["contact_safety"], rated.column("contact_safety")[0]]
found["trains"] = [p.train.name for p in gearfront.load_study(stored / "study.toml").problems()]
print(json.dumps(found))
