"""The options and the loading that every command with an input file shares."""

from __future__ import annotations

import sys

import click

from a9812.kinds import KINDS, Options
from a9812.runs import Run, run_input
from legacy_io.decoding import decode, load, read_stream
from legacy_io.source import InputError, Source, printable

STDIN = "<stdin>"

program_option = click.option(
    "--program", type=click.Choice(list(KINDS)), help="What the deck is for; detected if not given."
)
encoding_option = click.option(
    "--encoding", metavar="NAME", help="The input's encoding, such as cp850; detected if not given."
)
cards_option = click.option(
    "--cards",
    type=click.Choice(["fixed", "free"]),
    help="Whether a 1968 deck is in columns or free-format; detected if not given.",
)
combine_option = click.option(
    "--combine-slop-springs",
    is_flag=True,
    help="Soften the bays beside open gaps, as the program behind Figure AIII.3 did.",
)
output_option = click.option(
    "-o", "--output", metavar="OUT", help="Write to this file, not standard output."
)
rtol_option = click.option(
    "--rtol", type=float, help="Allow this fraction of a value, not one unit in its last digit."
)
exact_option = click.option("--exact", is_flag=True, help="Allow no difference in any value.")


def load_input(path: str, encoding: str | None) -> Source:
    """A file's lines; `-` is standard input."""
    if path != "-":
        return load(path, encoding)
    if sys.stdin is None:
        raise InputError(f"{STDIN}: standard input is closed")
    return decode(read_stream(sys.stdin.buffer, STDIN), STDIN, encoding)


def run_file(path: str, options: Options) -> Run:
    name = STDIN if path == "-" else printable(path)
    return run_input(name, lambda: load_input(path, options.encoding), options)
