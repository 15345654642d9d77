"""The shortlist and the balanced design, on fronts made up to have known answers."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from optimizer.decision.ranking import highlights
from optimizer.decision.shortlist import shortlist
from optimizer.outputs.description import describe

GOALS = ("mass", "efficiency")


def front(**columns):
    masses = {"mass_kg": [1.0, 2, 4, 8, 16], "efficiency": [0.9, 0.96, 0.97, 0.975, 0.98]}
    return pd.DataFrame({"design": list("abcde"), "train": "pair"} | masses | columns)


def test_the_balanced_design_avoids_resonance_and_extrapolation_where_it_can():
    def balanced(**columns):
        return highlights(front(**columns), GOALS)["balanced"]

    assert balanced() == 1
    assert balanced(resonance_margin=[1, 0.02, 1, 1, 1]) == 2
    assert balanced(resonance_margin=[1, 0.02, 1, 1, 1], range_warnings=[1, 0, 1, 0, 0]) == 3
    assert balanced(resonance_margin=0.01, range_warnings=1) == 1


def test_a_kind_that_wins_nothing_is_listed_at_its_strongest():
    listed = shortlist(front(train=["pair", "pair", "star", "star", "pair"]), GOALS)
    assert dict(zip(listed["design"], listed["best_for"], strict=True)) == {
        "b": "balanced",
        "a": "least mass",
        "e": "highest efficiency",
        "d": "highest efficiency as star",
    }


@given(st.integers(0, 1000), st.integers(1, 300))
def test_a_shortlist_is_short_distinct_and_holds_each_best(seed, size):
    chance = np.random.default_rng(seed)
    rows = pd.DataFrame({"design": [f"d{n}" for n in range(size)]})
    rows["train"] = chance.choice([f"train{n}" for n in range(15)], size)
    rows["s1_planets"] = chance.choice([3, 4, np.nan], size)
    rows[["mass_kg", "efficiency", "length_mm"]] = chance.random((size, 3)) + 0.01
    listed = shortlist(rows, GOALS)
    assert len(listed) <= 12 and listed["design"].is_unique and listed["best_for"].all()
    assert {rows["mass_kg"].idxmin(), rows["efficiency"].idxmax()} <= set(listed.index)
    assert listed["train"].nunique() >= min(rows["train"].nunique(), 10)


def test_a_description_fits_a_terminal_and_tells_helix_form_and_shift():
    stage = {"module_mm": 1.125, "module2_mm": 1.375, "planets": 4, "helix_deg": 25}
    stage |= {"face_width_mm": 123.456, "face_width2_mm": 99.5, "tooth_form": "herringbone"}
    stage |= {"material": "18CrNiMo7-6", "ring_material": "42CrMo4-nitrided"}
    for gear in ("sun", "planet", "ring", "planet2", "ring2"):
        stage |= {f"z_{gear}": 120, f"x_{gear}": -0.2512}
    row = {f"s{n}_{key}": cell for n in (1, 2, 3, 4) for key, cell in stage.items()}
    lines = describe(row | {"train": "+".join(["wolfrom"] * 4)})
    assert max(map(len, lines)) < 80
    for words in ("herringbone 25 deg", "shift -0.25/", "ring 42CrMo4-nitrided"):
        assert "\n".join(lines).count(words) == 4
