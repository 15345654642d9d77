"""`gearfront run`."""

from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.console import JsonFlag
from optimizer.cli.searching import Workers, search_into
from optimizer.errors import InputError


def run(
    study: Annotated[Path, typer.Argument(help="The study file.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where results go. Default: a folder beside the study."),
    ] = None,
    method: Annotated[
        str | None, typer.Option(metavar="auto|nsga2|exact", help="Default: the study's, or auto.")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="The seed of NSGA-II.")] = None,
    workers: Workers = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this dask.distributed cluster.")
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on from the checkpoint.")] = False,
    max_exact_candidates: Annotated[
        int | None, typer.Option(metavar="N", help="The largest space for an exact search.")
    ] = None,
    spreadsheets: Annotated[
        bool, typer.Option("--spreadsheets", help="Also write XLSX, and CSV with semicolons.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Find the Pareto front of a study."""
    from optimizer.api.sources import load_study

    loaded = load_study(study)
    if scheduler is not None and workers not in (None, 1):
        raise InputError("--workers and --scheduler exclude each other. Give one of them.")
    search_into(
        loaded,
        out or (study.with_suffix("") if study.suffix else Path(f"{study}-results")),
        spreadsheets=spreadsheets,
        as_json=as_json,
        resume=resume,
        method=method,
        seed=seed,
        max_exact_candidates=max_exact_candidates,
        workers=workers,
        scheduler=scheduler,
    )
