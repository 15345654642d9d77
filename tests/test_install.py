"""A built wheel, and an install from a git URL, each run outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

ROOT = Path(__file__).parent.parent
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check", "-q"]
# The dependencies and the build backend are those of the test environment.
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def wheel(source, scratch):
    call(*PIP, "wheel", *OFFLINE, "-w", scratch, source)
    return next(scratch.glob("gearfront-*.whl"))


def git_url(source, scratch):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        call(*git, *step)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [wheel, git_url])
def test_an_installed_copy_finds_a_gearbox_and_serves_the_app(tmp_path, package):
    source, site, work = (tmp_path / name for name in ("source", "site", "work"))
    for folder in ("gearfront", "optimizer", "problems"):
        shutil.copytree(ROOT / folder, source / folder)
    for file in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / file, source)
    call(*PIP, "install", *OFFLINE, "--target", site, package(source, tmp_path))
    work.mkdir()
    options = {"cwd": work, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = call(sys.executable, "-c", "import optimizer; print(optimizer.__file__)", **options)
    assert Path(where.strip()).is_relative_to(site)
    command = next((site / "bin").glob("gearfront*"))
    duty = ["--ratio", 5, "--speed", 3000, "--torque", 110, "--train", "planetary"]
    assert "on the front" in call(command, "find", *duty, "--out", "found", **options)
    written = {file.name for file in (work / "found").iterdir()}
    assert written == {
        *("study.toml", "pareto.csv", "shortlist.csv", "front.png", "report.html", "run.json")
    }
    serve = [command, "app", "--port", "0", "--no-browser"]
    with subprocess.Popen(serve, stdout=subprocess.PIPE, text=True, **options) as app:
        try:
            address = re.search(r"http://127\.0\.0\.1\S+", app.stdout.readline())[0]
            with build_opener(ProxyHandler({})).open(address, timeout=60) as page:
                assert b"<form" in page.read()
        finally:
            app.terminate()
