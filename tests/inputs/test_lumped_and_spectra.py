"""Lumped models and measured spectra, in the forms that people save them."""

import numpy as np
import pytest
from openpyxl import Workbook

from optimizer.errors import InputError
from optimizer.inputs.spectra import MOST_SPECTRUM_ROWS, load_run
from optimizer.inputs.vibration.subject import load_subject

ROWS = [(12.5, 0.25), (25, 1.5), (475, 0.125)]


@pytest.mark.parametrize("name", ["raba-wheel-reducer", "ten-mass"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_an_untidy_lumped_model_reads_as_a_clean_one(studies, tmp_path, name, encoding):
    clean = studies / f"models/{name}.toml"
    text = clean.read_text().upper().replace("PLANETS = 3", 'Planets = "3.0"\nname = "Редуктор"')
    path = tmp_path / "моя модель.toml"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    subject = load_subject(path)
    assert (subject.name, subject.structure) == ("Редуктор", load_subject(clean).structure)


def test_every_fault_of_a_lumped_model_is_listed(studies, tmp_path):
    text = (studies / "models/raba-wheel-reducer.toml").read_text()
    for old, new in (("= 1.9", "= nan"), ("planets = 3", "planets = 51"), ("sun_n_", "sunn_n_")):
        text = text.replace(old, new)
    (tmp_path / "m.toml").write_text(text)
    with pytest.raises(InputError) as caught:
        load_subject(tmp_path / "m.toml")
    assert len(caught.value.problems) == 3
    assert "Did you mean sun_n_per_m?" in str(caught.value)


@pytest.mark.parametrize(
    ("header", "delimiter", "mark", "encoding"),
    [
        (("frequency_hz", "acceleration_m_per_s2"), ",", ".", "utf-8-sig"),
        ((" Frequency (Hz)", "Acceleration (m/s²) "), ";", ",", "cp1252"),
        (("FREQUENCY, Hz", "Amplitude [m/s^2]"), "\t", ",", "utf-16"),
    ],
)
def test_forms_of_a_spectrum(tmp_path, header, delimiter, mark, encoding):
    rows = [delimiter.join(str(cell).replace(".", mark) for cell in row) for row in reversed(ROWS)]
    path = tmp_path / "unit 7 30min.csv"
    path.write_bytes(
        "\r\n".join(["Prüfstand 2", "", delimiter.join(header), *rows, ""]).encode(encoding)
    )
    ((time, spectrum),) = load_run([path], (), None, []).items()
    assert (time, spectrum.quantity) == (30, "acceleration")
    assert np.column_stack([spectrum.frequency, spectrum.amplitude]).tolist() == [*map(list, ROWS)]


def test_a_workbook_with_a_column_for_each_time(tmp_path):
    book = Workbook()
    for row in [("Frequency (Hz)", "0 min", "7,5 min"), *((f, a, a / 2) for f, a in ROWS)]:
        book.active.append(row)
    book.save(tmp_path / "run.xlsx")
    run = load_run([tmp_path / "run.xlsx"], (), "velocity", [])
    assert list(run) == [0, 7.5]
    assert run[7.5].amplitude == pytest.approx([0.125e-3, 0.75e-3, 0.0625e-3])


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "frequency_hz,amplitude\n25,1\n", "time of this spectrum is not known"),
        ("0min.csv", "frequency_hz,amplitude\n25,-40\n", "not in dB"),
        ("0min.csv", "frequency_hz,amplitude\n25,nan\n", "not a finite number"),
        ("0min.csv", "frequency_hz,amplitude\n25,1\n25,2\n", "line 3: 25 Hz is there twice"),
        ("0min.csv", "frequency_hz,amplitude\n0,1\n", "all zero"),
        ("0min.csv", "frequency_hz;amplitude\n1,500;2\n", "ambiguous"),
        ("0min.csv", "frequency_mm,amplitude\n25,1\n", "no column frequency_hz"),
        ("0min.csv", "frequency_hz,amplitude\n" + "1,1\n" * (MOST_SPECTRUM_ROWS + 1), "200,000"),
    ],
    ids=range(8),
)
def test_faulty_spectra(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        load_run([tmp_path / name], (), None, [])
