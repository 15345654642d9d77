import numpy as np
import pandas as pd
import pytest

from optimizer.inputs.front import read_front


def front(rows=6):
    random = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "design": [f"d{number:012x}" for number in range(rows)],
            "train": ["planetary", "pair"] * (rows // 2),
            "ratio": [1.125, -4.375] * (rows // 2),
            "inertia_kg_m2": random.random(rows) * 1e-7,
            "mass_kg": random.random(rows) * 1e4,
            "efficiency": random.random(rows),
            "s1_z_sun": [24, np.nan] * (rows // 2),
            "s1_material": ["1.7225", "40X"] * (rows // 2),
            "s1_ring_material": ["C45", np.nan] * (rows // 2),
            "range_warnings": np.arange(rows),
            "sweep_ratio": 4.5,
        }
    )


def assert_same(read, written):
    pd.testing.assert_frame_equal(read, written, check_exact=True)


def test_floats_read_back_exactly(write, saved_as):
    assert_same(read_front(write(saved_as(front().to_csv(index=False)), "f.csv")), front())


@pytest.mark.parametrize("options", [{"sep": ";", "decimal": ","}, {"sep": "\t"}, {"quoting": 1}])
def test_after_a_spreadsheet(write, options):
    shouted = front().rename(columns=lambda name: f" {name.upper()} ")
    text = "Front of the hoist\n\n" + shouted.to_csv(index=False, **options) + "\n\n"
    assert_same(read_front(write(text, "f.csv")), front())


def test_workbook(write):
    path = write(b"", "f.xlsx")
    front().to_excel(path, index=False)
    pd.testing.assert_frame_equal(read_front(path), front(), rtol=1e-15, atol=0)


def test_a_front_longer_than_one_part(write):
    long = front(20_000)
    assert_same(read_front(write(long.to_csv(index=False, sep=";", decimal=","))), long)


def test_added_columns_and_guarded_names(write):
    text = "design;train;s1_material;note;price\nd1;Pair;'=1+1;good;2,5\n"
    assert read_front(write(text)).iloc[0].tolist() == ["d1", "pair", "=1+1", "good", 2.5]


def test_an_empty_front_keeps_its_columns(write):
    read = read_front(write("design,train,mass_kg\n"))
    assert (list(read.columns), len(read)) == (["design", "train", "mass_kg"], 0)


def test_refusals(write, refusal):
    head = "design;train;mass_kg\n"
    assert 'line 2: mass_kg: "1,500" is ambiguous' in refusal(
        read_front, write(head + "d1;pair;1,500\n")
    )
    assert "is a date" in refusal(read_front, write(head + "d1;pair;01.05.2024\n"))
    assert "line 3: design" in refusal(read_front, write(head + "d1;pair;2\n;;2\n"))
    assert "mass_kg: the cell is empty" in refusal(read_front, write(head + "d1;pair;\n"))
    assert "no column design" in refusal(read_front, write("a,b\n1,2\n"))
    assert "ends in the middle" in refusal(read_front, write(front().to_csv(index=False)[:-40]))
