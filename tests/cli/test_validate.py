import json
import shutil

from optimizer.validation import Comparison
from optimizer.validation.page import BEGIN, END


def test_every_figure_agrees(gearfront):
    outcome = gearfront("validate", "--json")
    result = json.loads(outcome.out)
    assert [row for row in result["rows"] if not row["agrees"]] == []
    assert (outcome.status, result["passes"]) == (0, True)


def test_the_table_fits_a_plain_console(gearfront):
    text = gearfront("validate").out
    assert text.isascii()
    assert max(map(len, text.splitlines())) <= 100


def test_the_documented_table_is_current(gearfront, studies, tmp_path):
    page = studies.parent / "docs/validation.md"
    copy = shutil.copy(page, tmp_path)
    assert gearfront("validate", "-o", copy).status == 0
    hint = "run: gearfront validate -o docs/validation.md"
    assert (tmp_path / page.name).read_bytes() == page.read_bytes(), hint


def test_only_the_table_is_replaced(gearfront, tmp_path):
    page, alone = tmp_path / "page.md", tmp_path / "table.md"
    page.write_bytes(f"before\n{BEGIN}\nold\n{END}\nafter\n".encode())
    for path in (page, alone):
        gearfront("validate", "-o", path)
    assert page.read_bytes() == b"before\n" + alone.read_bytes() + b"after\n"
    assert b"| 759.92 / 588.62 |" in alone.read_bytes()


def test_a_file_without_markers_is_left_alone(gearfront, tmp_path):
    notes = tmp_path / "notes.md"
    notes.write_text("mine")
    outcome = gearfront("validate", "-o", notes)
    assert (outcome.status, notes.read_text()) == (2, "mine")
    assert BEGIN in outcome.err


def test_a_disagreement_is_shown_and_fails(gearfront, monkeypatch):
    rows = [Comparison.of("source", "stress", "100.0 1.5", [100.2, 1.54], 0.001)]
    monkeypatch.setattr("optimizer.validation.comparisons", lambda: rows)
    outcome = gearfront("validate")
    assert (outcome.status, outcome.out.count("OFF")) == (1, 1)
    assert "1 of 2 figures agree" in outcome.out
