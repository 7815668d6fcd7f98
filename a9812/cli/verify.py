"""`a9812 verify`."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from a9812.cli import inputs
from a9812.cli.output import OutputError, destination, encoded, form_of, identities, progress, tell
from a9812.kinds import Options

if TYPE_CHECKING:
    from a9812.validation.archive import Checked
    from a9812.validation.verifying import Settings
    from a9812.validation.writing import Tally


@click.command("verify")
@click.argument("paths", nargs=-1, required=True, metavar="LISTING|DIR...")
@click.option("--deck", metavar="FILE", help="The deck; else one beside the listing, or its echo.")
@inputs.rtol_option
@inputs.exact_option
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "csv"]),
    help="JSON and CSV are records to file.  [default: by OUT's ending, else text]",
)
@inputs.output_option
@inputs.combine_option
@inputs.cards_option
@inputs.encoding_option
def command(
    paths: Sequence[str],
    deck: str | None,
    rtol: float | None,
    exact: bool,
    form: str | None,
    output: str | None,
    **choices: Any,
) -> int:
    """Solve each old listing's joint again, and compare.

    Exit status: 0 all agree, 1 some differ, 2 some are not understood, or there are none.
    """
    from a9812.validation import writing
    from a9812.validation.comparing import tolerance_of
    from a9812.validation.verifying import Settings, decks_beside

    single = len(paths) == 1 and not os.path.isdir(paths[0])
    if deck and not single:
        raise click.UsageError("--deck goes with one listing")
    _refuse_output_among_inputs(output, paths)
    beside = [name for path in paths if os.path.isfile(path) for name in decks_beside(path)]
    settings = Settings(deck, tolerance_of(rtol, exact), Options(**choices))
    tally = writing.Tally()
    files = _checked_files(paths, settings, tally)
    form = form or form_of(output, ("json", "csv")) or "text"
    texts = {
        "text": (writing.checked_text(checked, single) for checked in files),
        "json": writing.record_json(files, settings.tolerance, tally),
        "csv": writing.record_csv(files, settings.tolerance),
    }[form]
    with destination(output, identities([*paths, *beside, deck or ""])) as stream:
        for text in texts:
            stream.write(encoded(text))
        if form == "text" and not single:
            stream.write(encoded(tally.text()))
    if not single and (form != "text" or output):
        tell(tally.text().rstrip())
    return tally.exit_status


def _checked_files(paths: Sequence[str], settings: Settings, tally: Tally) -> Iterator[Checked]:
    from a9812.validation.archive import check_all, check_source, jobs_in

    count = sum(1 for _ in jobs_in(paths))
    jobs = check_all(paths, count, settings)
    if list(paths) == ["-"]:
        source = inputs.load_input("-", settings.options.encoding)
        jobs = iter([[check_source(source, None, True, settings)]])
    with progress(count, "listings") as advance:
        for files in jobs:
            advance(1)
            for checked in files:
                tally.add(checked)
                if checked.cause and not checked.skipped:
                    tell(checked.cause)
                yield checked


def _refuse_output_among_inputs(output: str | None, paths: Sequence[str]) -> None:
    if output and os.path.isfile(output):
        folders = tuple(os.path.join(os.path.realpath(path), "") for path in paths)
        if os.path.realpath(output).startswith(folders):
            raise OutputError(f"{output}: not written, because it is a file of the archive")
