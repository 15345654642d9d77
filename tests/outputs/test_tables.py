import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from optimizer.errors import InputError
from optimizer.inputs.front import read_front
from optimizer.outputs.tables import csv_bytes, export_front, semicolon_bytes

SMALL = pd.DataFrame(
    {
        "design": ["da", "db"],
        "train": ["pair", "star"],
        "ratio": [-4.0, 0.1 + 0.2],
        "mass_kg": [1.125, 1e-7],
        "s1_z_sun": pd.array([None, 17], dtype="Int64"),
        "s1_x_sun": [np.nan, -0.0],
        "s1_material": ["=1+1", 'Сталь "40Х", 1;2'],
    }
)


def test_the_bytes_of_a_table():
    assert csv_bytes(SMALL).decode() == (
        "design,train,ratio,mass_kg,s1_z_sun,s1_x_sun,s1_material\n"
        "da,pair,-4,1.125,,,'=1+1\n"
        'db,star,0.30000000000000004,1e-07,17,0,"Сталь ""40Х"", 1;2"\n'
    )


def test_the_bytes_of_a_table_with_decimal_commas():
    assert semicolon_bytes(SMALL).decode() == (
        "\ufeffdesign;train;ratio;mass_kg;s1_z_sun;s1_x_sun;s1_material\n"
        "da;pair;-4;1,1250;;;'=1+1\n"
        'db;star;0,30000000000000004;1e-07;17;0;"Сталь ""40Х"", 1;2"\n'
    )


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1))
def test_floats_read_back_exactly(values):
    lines = csv_bytes(pd.DataFrame({"mass_kg": values})).decode().splitlines()
    assert [float(line) for line in lines[1:]] == values


@pytest.mark.parametrize(("name", "tolerance"), [("out.csv", 0), ("OUT.XLSX", 1e-15)])
def test_an_export_reads_back(awkward_result, result_folder, tmp_path, name, tolerance):
    export_front(result_folder(awkward_result), tmp_path / name)
    back, front = read_front(tmp_path / name), awkward_result.front
    assert list(back) == list(front)
    for column in front:
        if pd.api.types.is_numeric_dtype(front[column]):
            expected = front[column].to_numpy(dtype=float, na_value=np.nan)
            np.testing.assert_allclose(back[column], expected, rtol=tolerance)
        else:
            assert list(back[column].fillna("")) == list(front[column].fillna(""))


def test_a_workbook_holds_no_formula(awkward_result, result_folder, tmp_path):
    export_front(result_folder(awkward_result) / "pareto.csv", tmp_path / "out.xlsx")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "out.xlsx").active for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {"=1+1", "1.7131"} <= {cell.value for cell in cells}


def test_an_export_refuses_its_own_source_and_other_endings(awkward_result, result_folder):
    folder = result_folder(awkward_result)
    with pytest.raises(InputError, match="the front itself"):
        export_front(folder, folder / "pareto.csv")
    with pytest.raises(InputError, match=r"\.xlsx or \.csv"):
        export_front(folder, folder / "front.ods")
    with pytest.raises(InputError, match=r"no pareto\.csv"):
        export_front(folder.parent, folder / "front.xlsx")
