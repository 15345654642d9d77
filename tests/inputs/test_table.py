import datetime

import numpy as np
import pytest

from optimizer.inputs.reading.table import read_table
from tests.inputs.oversized import long_workbook

CLEAN = "frequency_hz,amplitude\n12.5,0.25\n1500,1.125\n"
FORMS = {
    "semicolons": "frequency_hz;amplitude\n12,5;0,25\n1500;1,125\n",
    "semicolons-points": "frequency_hz;amplitude\n12.5;0.25\n1500;1.125\n",
    "tabs": "frequency_hz\tamplitude\n12,5\t0,25\n1500\t1,125",
    "sep-line": "sep=;\nfrequency_hz;amplitude\n12,5;0,25\n1500;1,125\n",
    "quoted": '"frequency_hz","amplitude"\n"12,5","0,25"\n"1500","1,125"\n',
    "empty-rows": "\n;;\nfrequency_hz;amplitude;\n\n12,5;0,25;\n;;\n1500;1,125;\n\n",
    "title": 'Unit 7, 5" rig\nSpeed,1500\n\nfrequency_hz,amplitude\n12.5,0.25\n1500,1.125\n',
    "padded-title": "Rig 2;;\n;;\n;frequency_hz;amplitude\n;12,5;0,25\n;1500;1,125\n",
    "headings": " Frequency (Hz) , AMPLITUDE \n 12.5 , 0.25\n1.5E+03, +1.125\n",
    "comma-in-heading": "Frequency, Hz;Amplitude\n12,5;0,25\n1 500;1,125\n",
    "thousands": 'frequency_hz,amplitude\n12.5,0.25\n"1,500.0",1.125\n',
    "german-thousands": "frequency_hz;amplitude\n12,5;0,25\n1.500,0;1,125\n",
    "comment": CLEAN + "# measured warm\n",
}


def content(path, expect=()):
    table = read_table(path, expect)
    return {name: table.numbers(name).tolist() for name in table.columns}


EXPECTED = {"frequency_hz": [12.5, 1500], "amplitude": [0.25, 1.125]}


@pytest.mark.parametrize("expect", [(), tuple(EXPECTED)])
@pytest.mark.parametrize("form", FORMS)
def test_forms(write, form, expect):
    assert content(write(FORMS[form], "t.csv"), expect) == EXPECTED


def test_encodings(write, saved_as):
    assert content(write(saved_as(CLEAN), "t.csv")) == EXPECTED


def test_workbook(workbook):
    rows = [["Rig 2"], [], [None, "Frequency, Hz", "amplitude"], [None, 12.5, "0,25"]]
    assert content(workbook([["notes"]], [*rows, [], [None, 1500, 1.125]])) == EXPECTED


@pytest.mark.parametrize("gap", [";", " ; ", "  "])
@pytest.mark.parametrize("odd", ["", "# a remark", '"7"{0}8{0}', "7{0}8{0}"])
def test_a_long_table_keeps_its_values_and_lines(write, refusal, gap, odd):
    lines = [f"{n}{gap}{n},5{gap}" for n in range(900)]
    lines.insert(600, odd.format(gap))
    expected = [n + 0.5 for n in range(900)]
    expected[600:600] = [8] * ("8" in odd)
    assert content(write("\n".join([f"a{gap}b{gap}", *lines])))["b"] == expected
    lines[850] = f"1{gap}x{gap}"
    assert "line 852: b" in refusal(content, write("\n".join([f"a{gap}b{gap}", *lines])))


def test_numeric_headings_and_text_columns(write):
    table = read_table(write("frequency_hz;0;0,5;note\n10;1;2;холодний\n".encode("cp1251")))
    assert list(table.headings.values()) == ["frequency_hz", "0", "0,5", "note"]
    assert table.text("note") == ["холодний"]


def test_blanks_and_percentages_on_request(write):
    table = read_table(write("a;b\n1;25 %\n;12,5%\n"))
    np.testing.assert_equal(table.numbers("a", blank=True), [1, np.nan])
    assert table.numbers("b", percent=True).tolist() == [0.25, 0.125]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a;b\n1;2\n1,500;3\n", 'line 3: a: "1,500" is ambiguous'),
        ("a;b\n1;2\n1.500;3\n", 'line 3: a: "1.500" is ambiguous'),
        ("a;b\n1.500;0,5\n", 'line 2: a: "1.500" is ambiguous'),
        ('a,b\n"1,500",0.5\n', 'line 2: a: "1,500" is ambiguous'),
        ("a;b\n1,5;1\n2.5;1\n1,500;1\n", 'line 4: a: "1,500" is ambiguous'),
        ("a,b\n1,5,2,5\n", "line 2: more values than headings"),
        ("a,b\n1,2\n,3\n", "line 3: a: the cell is empty"),
        ("a,b\n1,2\nNaN,3\n", 'line 3: a: "NaN" is not a finite number'),
        ("a,b\n1,2\n1e999,3\n", "not a finite number"),
        ("a,b\n1,2\n1_0,3\n", "not a finite number"),
        ("a,b\n1,2\n#REF!,3\n", "not a finite number"),
        ("a,b\n1,2\n#N/A,3\n", "not a finite number"),
        ("a;b\n1;2\n01. Mai;3\n", "is a date"),
        ('a,b\n1,2\n3,"4\n5,6\n', "line 3: a quote is not closed"),
        ("a,b,A\n1,2,3\n", "two columns"),
        ("1,2\n3,4\n", "no header"),
        ("a,b\n", "no rows"),
        ("", "empty"),
    ],
)
def test_what_could_be_misread_is_refused(write, refusal, text, cause):
    assert cause in refusal(content, write(text, "t.csv"), ("a", "b"))


def test_a_missing_column_is_named_with_the_likely_one(write, refusal):
    message = refusal(read_table(write(CLEAN)).numbers, "amplitudes")
    assert 'Rename "amplitude"' in message


def test_workbooks_that_cannot_be_trusted(workbook, write, refusal):
    rows = [["a", "b"], [1, 2]]
    assert "each hold such a table" in refusal(content, workbook(rows, rows))
    assert "row 3: a" in refusal(content, workbook([*rows, [datetime.date(2024, 5, 1), 2]]))
    assert "empty" in refusal(content, workbook([*rows, ["=1+1", 2]]))
    assert "not a readable XLSX" in refusal(content, write(workbook(rows).read_bytes()[:900]))
    assert "old" in refusal(content, write(b"\xd0\xcf\x11\xe0" + bytes(600), "t.xls"))


def test_formatted_rows_without_values_do_not_count_towards_the_limit(tmp_path, refusal):
    path = tmp_path / "long.xlsx"
    filled = b'<row><c><v>1</v></c><c><v>2</v></c><c s="0"/></row>'
    blank = b'<row><c s="0"/><c t="str"><f>""</f><v></v></c></row>'
    long_workbook(path, 50, filled + blank * 10)
    assert len(read_table(path, most_rows=50)) == 50
    assert "too many rows" in refusal(read_table, path, most_rows=49)
