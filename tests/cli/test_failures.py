"""A run that meets a full disk, a user's own file or Ctrl-C loses nothing and says what is so."""

import errno
import json
import signal
import tempfile
from pathlib import Path

import numpy as np
import pytest

from optimizer import storage
from optimizer.cli import main
from optimizer.errors import InputError
from optimizer.outputs import bundle

STUDY = """
train = "pair"
[duty]
ratio = 2
input_speed_rpm = 1500
input_torque_nm = 20
[space]
teeth = [20, 25, 40, 50]
"""


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.setattr(bundle, "_plots", lambda result: {})
    (tmp_path / "gear[1].toml").write_text(STUDY)
    return tmp_path / "gear[1].toml"


def full_disk(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_full_temporary_disk_costs_only_the_workbook(gearfront, study, monkeypatch):
    monkeypatch.setattr("openpyxl.worksheet._writer.create_temporary_file", full_disk)
    done = gearfront("run", study, "--spreadsheets")
    assert done.status == 2
    assert "pareto.xlsx" in done.err and "TMPDIR" in done.err and "Traceback" not in done.err
    assert gearfront("pick", study.with_suffix("")).status == 0


@pytest.mark.parametrize(
    "save", [lambda p: p.write_text("mine"), lambda p: np.savez(p, header=[1])]
)
def test_a_users_own_checkpoint_file_is_kept(gearfront, study, save):
    own = study.with_suffix("") / "checkpoint.npz"
    own.parent.mkdir()
    save(own)
    before = own.read_bytes()
    done = gearfront("run", study)
    assert (done.status, "left alone" in done.err, own.read_bytes()) == (0, True, before)


def test_a_read_only_file_is_never_replaced(gearfront, study):
    folder, design = study.with_suffix(""), study.with_name("design.toml")
    gearfront("run", study)
    gearfront("pick", folder, "-o", design, "--weights", "mass=1")
    for path, command in (
        (design, ("pick", folder, "-o", design, "--weights", "efficiency=1")),
        (folder / "run.json", ("run", study, "--seed", 7)),
    ):
        before = path.read_bytes()
        path.chmod(0o444)
        done = gearfront(*command)
        assert (done.status, "read-only" in done.err, path.read_bytes()) == (2, True, before)


@pytest.mark.usefixtures("interruptible")
def test_ctrl_c_during_the_swap_tells_of_the_new_results(gearfront, study, monkeypatch):
    gearfront("run", study)
    replace = Path.replace

    def interrupted(source, target):
        if source.parent.name == "new":
            signal.raise_signal(signal.SIGINT)
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    done = gearfront("run", study, "--seed", 7)
    assert (done.status, "unchanged" in done.err, "already written" in done.err) == (
        130,
        False,
        True,
    )
    assert json.loads((study.with_suffix("") / "run.json").read_text())["seed"] == 7


def test_a_rescue_gives_up_where_nothing_can_be_written(tmp_path, monkeypatch):
    attempts = []

    def denied(*arguments, **_):
        attempts.append(arguments)
        raise PermissionError(errno.EACCES, "denied")

    # On Windows, `tempfile` takes this error for a name that is taken, and tries the next.
    monkeypatch.setattr(tempfile, "mkdtemp", None)
    monkeypatch.setattr("os.mkdir", denied)
    with pytest.raises(InputError, match="could not be saved anywhere"):
        storage.publish(tmp_path, {"pareto.csv": b"new"})
    assert len(attempts) == 3


def test_windows_does_not_expand_a_name_as_a_pattern(monkeypatch):
    options = {}
    monkeypatch.setattr(main, "app", lambda **given: options.update(given))
    main.main(["run", "gear[1].toml"])
    assert options["windows_expand_args"] is False


def test_a_librarys_banner_stays_out_of_the_json(gearfront, study, monkeypatch):
    from optimizer.api import result

    run_study = result.run_study
    monkeypatch.setattr(
        result, "run_study", lambda *a, **k: print("Compiled modules ...") or run_study(*a, **k)
    )
    done = gearfront("run", study, "--json")
    assert json.loads(done.out)["designs"] > 0
    assert "counts gears only" in done.err
