"""`gearfront run`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from optimizer.cli.console import JsonFlag, note, print_json, warn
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
    workers: Annotated[int, typer.Option(metavar="N", help="Processes on this machine.")] = 1,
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
    from optimizer.cli import summary
    from optimizer.cli.progress import TerminalObserver
    from optimizer.inputs.study import load_study
    from optimizer.search.checkpoint import CHECKPOINT_NAME
    from optimizer.search.run import run_study
    from optimizer.storage import claim_folder

    loaded = load_study(study)
    for text in loaded.warnings:
        warn(text)
    if scheduler is not None and workers != 1:
        raise InputError("--workers and --scheduler exclude each other. Give one of them.")
    folder = out or (study.with_suffix("") if study.suffix else Path(f"{study}-results"))
    checkpoint = folder / CHECKPOINT_NAME
    with claim_folder(folder):
        if checkpoint.exists() and not resume:
            warn(f"{checkpoint} is from an unfinished run. Without --resume, this one starts anew.")
        try:
            with TerminalObserver() as observer:
                result = run_study(
                    loaded,
                    method=method,
                    seed=seed,
                    max_exact_candidates=max_exact_candidates,
                    workers=workers,
                    scheduler=scheduler,
                    checkpoint=checkpoint,
                    resume=resume,
                    observer=observer,
                )
            written: list[str] = []
            if len(result.front):
                from optimizer.outputs.bundle import publish_result

                written = publish_result(result, folder, spreadsheets)
        except KeyboardInterrupt:
            again = " Run again with --resume to go on." if checkpoint.exists() else ""
            note(f"Interrupted. Earlier results are unchanged.{again}")
            raise typer.Exit(130) from None
        with suppress(OSError):
            checkpoint.unlink(missing_ok=True)

    for text in result.record["warnings"][len(loaded.warnings) :]:
        warn(text)
    if as_json:
        print_json(summary.as_data(result, folder, written))
    if not written:
        summary.explain_failure(result)
        raise typer.Exit(1)
    if not as_json:
        summary.show(result, folder, written)
