import os
import shutil
import signal
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from optimizer.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture
def gearfront(capsys):
    """Run a command in this process, as the installed script would."""

    def run(*arguments):
        capsys.readouterr()
        status = 0
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code or 0
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def interruptible():
    """A shell starts a background job with Ctrl-C ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@pytest.fixture(scope="session")
def studies():
    """The folder of example files."""
    return Path(__file__).parent.parent / "studies"


SAVED_AS = {
    "clean": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-16-no-bom": lambda text: text.encode("utf-16-le"),
    "cp1251": lambda text: f"# Редуктор підйомника\n{text}".encode("cp1251"),
    "cp1252": lambda text: f"# Getriebe für Hebezeuge, Größe 3\n{text}".encode("cp1252"),
}


@pytest.fixture(params=SAVED_AS)
def saved_as(request):
    """Turns text into the bytes that one kind of editor would save."""
    return SAVED_AS[request.param]


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a file, in a folder whose name has a space and another script."""
    folder = tmp_path / "мої файли"
    folder.mkdir()

    def write(content, name="input.toml"):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
FLAGS = ["--disable-gpu", "--disable-3d-apis", "--disable-background-networking", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    lacking = pytest.fail if os.environ.get("GEARFRONT_REQUIRE_BROWSER") == "1" else pytest.skip
    stated = os.environ.get("GEARFRONT_CHROMIUM")
    path = next(filter(None, map(shutil.which, [stated] if stated else BROWSERS)), None)
    if path is None:
        lacking("no browser: put Chromium on PATH, or its path in GEARFRONT_CHROMIUM")
    from playwright.sync_api import Error, sync_playwright

    with sync_playwright() as playwright:
        try:
            chromium = playwright.chromium.launch(executable_path=path, args=FLAGS)
        except Error as error:
            lacking(f"{path} does not start: {error.message.splitlines()[0]}")
        yield chromium
        chromium.close()
