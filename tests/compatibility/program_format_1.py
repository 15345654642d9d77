"""A user's program, written against the manual of commit 75416af. Never change it to pass.

It takes the folder of stored format 1 files, and prints what it found as JSON.
"""

import json
import sys
from math import pi
from pathlib import Path

import pandas as pd
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

import problems
from optimizer import InputError, load_design, load_study, run_study
from optimizer.outputs.rating import calculation_sheet, rating_record
from problems import MATERIALS, Conditions, Duty, Dynamics, Limits, LoadCase, Model, Space

folder = Path(sys.argv[1])
found = {}

study = load_study(folder / "study.toml")
result = run_study(
    study,
    method="exact",
    seed=2,
    max_exact_candidates=10**9,
    workers=1,
    scheduler=None,
    checkpoint=None,
    resume=False,
)
lightest = result.front.nsmallest(3, "mass_kg")[["design", "mass_kg", "efficiency"]]
found["complete"] = result.record["complete"]
found["rows"] = [len(lightest), len(result.margins) - len(result.front)]
found["trains"] = [problem.train.name for problem in study.problems()]
try:
    load_study(folder / "absent.toml")
except InputError as error:
    found["problems"] = len(error.problems)

duty = Duty(input_speed=3000 * pi / 30, torque=100, ratio=5)
space = Space(modules_mm=(1.5, 2, 2.5), planets=(3, 4))
problem = problems.GearboxProblem("planetary", duty, space, objectives=["mass", "efficiency"])
best = minimize(problem, NSGA2(pop_size=60), ("n_gen", 10), seed=1)
rated = problem.rate(best.X)
found["ratios"] = pd.DataFrame(rated.columns).drop_duplicates("design")["ratio"].tolist()
found["feasible"] = bool(rated.feasible.all() and (rated.margins >= 0).all())
found["names"] = [
    len(problem.space.gene_names) - problem.n_var,
    len(problem.constraint_names) - len(rated.checks),
]
named = (problems.PairProblem, problems.PlanetaryProblem, problems.StarProblem)
found["named"] = [kind(duty, space, ["mass"]).train.name for kind in named]

design = load_design(folder / "design.toml")
record = rating_record(design)
evaluation = problems.evaluate(design.gearbox, design.conditions)
found["safeties"] = [record["contact_safety"], float(evaluation.column("contact_safety")[0])]
found["mesh"] = sorted(record["stages"][0]["meshes"][1])
found["sheet"] = calculation_sheet(record)

train = problems.find_train("pair")
steel = problems.Material("own", "case-hardened", 1500e6, 430e6, 720, 850e6, 206e9, 0.3, 7850.0)
stage = problems.build_stage(
    train.sets[0],
    teeth={"pinion": 20, "wheel": 40},
    module=0.003,
    face_width=0.03,
    materials={"pinion": steel, "wheel": MATERIALS["16MnCr5"]},
)
conditions = Conditions(
    Duty(100.0, 50.0, False, 2.0, 0.01, 3.6e6, 1.25, (LoadCase(50.0, 100.0, 1.0, False),), 80.0),
    Model(3.0, 3.5, None, 0.05),
    Dynamics(load_inertia=0.1),
    Limits({"contact_safety": 1.0}, {"mass_kg": 50}, "allow"),
)
pair = problems.evaluate(problems.Gearbox(train, (stage,)), conditions)
found["pair"] = [float(pair.column(name)[0]) for name in ("ratio", "mass_kg")]
found["passes"] = bool(pair.passes[0])
print(json.dumps(found))
