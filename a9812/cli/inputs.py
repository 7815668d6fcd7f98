"""The options and the loading that every command with an input file shares."""

from __future__ import annotations

import sys
from typing import Any

import click

from a9812.cli.output import tell
from a9812.kinds import PROGRAMS, Options
from a9812.reading import read_source
from a9812.runs import Run, run_input
from legacy_io.decoding import decode, load, read_stream
from legacy_io.source import InputError, Source, printable

STDIN = "<stdin>"

program_option = click.option(
    "--program", type=click.Choice(PROGRAMS), help="What the deck is for; detected if not given."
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
problem_option = click.option(
    "--problem", type=click.IntRange(1), help="Which problem, where the deck has several."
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


def name_of(path: str) -> str:
    return STDIN if path == "-" else printable(path)


def run_file(path: str, options: Options) -> Run:
    return run_input(name_of(path), lambda: load_input(path, options.encoding), options)


def one_record(path: str, problem: int | None, options: Options) -> Any:
    """The record in a file, or the chosen one of its problems."""
    reading = read_source(load_input(path, options.encoding), options)
    tell(*reading.notices)
    if reading.fault:
        raise reading.fault
    count = len(reading.records)
    if (problem or 0) > count or (count > 1 and not problem):
        raise InputError(f"{name_of(path)}: has {count} problem(s); give --problem 1 to {count}")
    return reading.records[(problem or 1) - 1]
