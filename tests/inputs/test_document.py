import pytest

from optimizer.inputs.reading.document import read_document


def test_every_encoding_gives_the_same_tables(write, saved_as):
    path = write(saved_as('Train = "pair"\n[ DUTY ]\n" Ratio " = 5\n'))
    assert read_document(path) == {"train": "pair", "duty": {"ratio": 5}}


@pytest.mark.parametrize(
    ("name", "codec"),
    [
        ("Підйомник, сталь 40Х", "cp1251"),
        ("40Х", "cp1251"),
        ("Stirnräder für Öl, 20 °C", "cp1252"),
        ("Réducteur à Ø 200 × 40", "cp1252"),
        ("减速器", "utf-8"),
    ],
)
def test_names_survive_their_code_page(write, name, codec):
    assert read_document(write(f'name = "{name}"'.encode(codec))) == {"name": name}


def test_a_stray_byte_does_not_garble_utf_8(write):
    assert read_document(write('name = "Лебідка" # '.encode() + b"\xa0")) == {"name": "Лебідка"}


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("ratio = 5,5", "decimal point"),
        ("module_mm = { min = 1,5, max = 4 }", "decimal point"),
        ("module_mm = [1,5, 2,5]", "ambiguous"),
        (r'spectrum = "C:\Users\me\loads.csv"', "backslash"),
        ("train = planetary", "in quotes"),
        ("name = “Hoist”", "straight quotes"),
        ("profile_shift = True", "lower case"),
        ("ratio_tolerance = 3 %", "fraction"),
        ("input_torque_nm = 100 Nm", "number alone"),
        ("format = 2", "twice"),
    ],
)
def test_a_syntax_error_names_its_line_and_cause(write, refusal, line, advice):
    message = refusal(read_document, write(f"format = 1\n{line}\n"))
    assert "input.toml, line 2" in message
    assert advice in message


def test_tight_lists_are_not_taken_for_decimal_commas(write):
    text = "planets = [3,4, 5]\nmodule_mm = [1,2,3]\nname = '[[[ x = [1,5, 2,5]'"
    assert read_document(write(text))["planets"] == [3, 4, 5]


def test_keys_that_differ_only_in_case_are_refused(write, refusal):
    assert "duty.ratio: this key is given twice" in refusal(
        read_document, write("[duty]\nratio = 4\nRatio = 5")
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0\0\0", "not a text file"),
        (b"\xff\xfea\0=\0001", "damaged"),
        (b"a = " + b"1" * 5000, "too long"),
    ],
    ids=["empty", "picture", "cut-utf-16", "long-number"],
)
def test_a_file_that_is_no_document(write, refusal, content, cause):
    assert cause in refusal(read_document, write(content))


def test_a_missing_file_and_a_folder(tmp_path, refusal):
    assert "no such file" in refusal(read_document, tmp_path / "none.toml")
    assert "folder" in refusal(read_document, tmp_path)
