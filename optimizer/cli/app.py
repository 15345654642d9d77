"""`gearfront app`."""

import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.console import note


def app(
    port: Annotated[
        int, typer.Option(metavar="N", help="Default: any free port.", show_default=False)
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the page's address.")
    ] = False,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where runs are kept.")] = Path(
        "gearfront-runs"
    ),
) -> None:
    """Design a gearbox in your browser, from a form to its parts."""
    from optimizer.app.serving import serve

    def announce(address: str) -> None:
        print(address, flush=True)
        note(f"Open that address in a browser. Runs are kept in {out}. Ctrl-C stops the app.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

    serve(out, port, announce)
