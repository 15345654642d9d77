"""`import gearfront` does what the commands do."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import tomli_w

import gearfront as library

ROOT = Path(__file__).parents[2]
STUDY = {
    "name": "a <b> reducer",
    "train": "planetary",
    "duty": {"ratio": 5, "input_speed_rpm": 3000, "output_torque_nm": 110},
    "space": {"teeth": {"min": 17, "max": 40}, "planets": 3},
}


@pytest.fixture(scope="module")
def result():
    return library.run(STUDY)


@pytest.fixture(scope="module")
def saved(result, tmp_path_factory):
    return result.save(tmp_path_factory.mktemp("api") / "reducer")


def test_a_dict_gives_the_files_of_the_command(saved, gearfront, tmp_path):
    (tmp_path / "s.toml").write_text(tomli_w.dumps(STUDY))
    assert gearfront("run", tmp_path / "s.toml").status == 0
    assert (tmp_path / "s/pareto.csv").read_bytes() == (saved / "pareto.csv").read_bytes()
    assert sorted(os.listdir(tmp_path / "s")) == sorted(os.listdir(saved))  # noqa: PTH208


def test_pick_rate_and_export_agree_with_the_commands(result, saved, gearfront, tmp_path):
    design = result.pick(where="mass_kg < 4", weights={"mass": 2, "efficiency": 1})
    file = tmp_path / "design.toml"
    gearfront("pick", saved, "--where", "mass_kg<4", "--weights", "mass=2,efficiency=1", "-o", file)
    assert file.read_text() == design.text
    printed = json.loads(gearfront("rate", file, "--json").out)
    assert printed == library.rate(design) == library.rate(file) == library.rate(design.to_dict())
    assert printed["mass_kg"] == pytest.approx(design.row["mass_kg"])
    gearfront("export", file, "-o", tmp_path / "a.svg")
    library.export(design, tmp_path / "b.svg")
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


def test_a_saved_result_picks_the_same_design(result, saved):
    lightest = result.front.nsmallest(1, "mass_kg")["design"].item()
    assert library.load_result(saved).pick(weights={"mass": 1}).row["design"] == lightest


def test_a_plot_has_the_columns_asked_for(result, tmp_path):
    figure = result.plot("mass_kg", "efficiency", mark=result.pick(), file=tmp_path / "p.svg")
    assert "kg" in figure.axes[0].get_xlabel()
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert b"<svg" in (tmp_path / "p.svg").read_bytes()


def test_a_notebook_shows_the_users_text_as_text(result):
    for shown in (result, library.rate(result.pick())):
        assert "a &lt;b&gt; reducer" in shown._repr_html_()
    assert result.pick().row["design"] in result.pick()._repr_html_()


def test_bad_input_is_an_input_error(result, tmp_path):
    with pytest.raises(library.NoMatchError, match="the nearest"):
        result.pick(where="mass_kg < 0.001")
    with pytest.raises(library.InputError, match=r"study: duty\.ratio"):
        library.run(STUDY | {"duty": {"input_speed_rpm": 1, "input_torque_nm": 1}})
    with pytest.raises(library.InputError, match="path or a dict"):
        library.rate(result)
    empty = library.run(STUDY | {"limits": {"max_mass_kg": 0.001}})
    assert "max_mass_kg" in empty._repr_html_()
    with pytest.raises(library.InputError, match="no design meets"):
        empty.save(tmp_path / "none")


def test_every_name_of_the_other_packages_is_offered():
    import problems

    assert all(getattr(library, name) is getattr(problems, name) for name in problems.__all__)
    assert all(getattr(library, name) for name in library.__all__)


@pytest.mark.parametrize("name", ["problems.py", "optimizer.py"])
def test_a_users_module_of_the_same_name(tmp_path, name):
    def python(*arguments):
        options = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(ROOT)}, "text": True}
        return subprocess.run([sys.executable, *arguments], capture_output=True, **options)

    (tmp_path / name).write_text("homework = 1\n")
    (tmp_path / "script.py").write_text("import gearfront\ngearfront.run({})\n")
    assert f"{tmp_path / name} hides" in python("script.py").stderr
    assert python("-m", "gearfront", "new", "pair").returncode == 0
    assert (tmp_path / "pair.toml").exists()
