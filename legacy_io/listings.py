"""Finding the runs in a listing, whichever programs wrote them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from legacy_io.affdl import listing_reader as affdl
from legacy_io.esdu import listing_reader as esdu
from legacy_io.esdu.layout import WIDTH
from legacy_io.marks import is_listing, starts_as_deck
from legacy_io.printout import Printout
from legacy_io.scanning import not_understood, squeezed
from legacy_io.source import InputError, Source

MAX_RUNS = 20_000

_START = re.compile(
    r"[01+]?\s*+(?:ESDU\s*International\s*plc|Program\s*A9812|(DOUBLER|SPLICE)\s*INPUT)\s*",
    re.IGNORECASE,
)


class NotAListingError(InputError):
    """The file shows no sign of any of the five programs."""


def read_printouts(source: Source) -> list[Printout]:
    starts = list(islice(_starts(source), MAX_RUNS + 1))
    if len(starts) > MAX_RUNS:
        raise source.error(starts[-1][0], f"more runs than the limit of {MAX_RUNS:,} in one file")
    if not starts and is_listing("\n".join(source.lines)):
        raise not_understood(source, 1, "the heading that starts a run is missing")
    if not starts:
        cause = "not a listing of any of the five programs"
        if starts_as_deck(source.lines):
            cause += "; it looks like a deck, which `a9812 run` solves"
        raise NotAListingError(f"{source.name}: {cause}")
    edges = [1, *(_edge(source, *start) for start in starts[1:]), len(source.lines) + 1]
    return [
        esdu.read_run(source, range(first, stop), start)
        if program == "lap"
        else affdl.read_run(source, range(first, stop), start, program)
        for (start, program), first, stop in zip(starts, edges, edges[1:], strict=False)
    ]


def _edge(source: Source, start: int, program: str) -> int:
    """A9812's opening rule must not be taken for overflowed values of the run before."""
    return start - (program == "lap" and esdu.stars_in(source.lines[start - 2]) == WIDTH)


def _starts(source: Source) -> Iterator[tuple[int, str]]:
    """The first line and the program of each run."""
    header_end = 0
    for number, match in enumerate(map(_START.fullmatch, source.lines), 1):
        if match and match[1] and number > header_end:
            yield _affdl_start(source, number, match[1].lower())
        elif match and number > header_end:
            header_end = esdu.title_lines(source, number).stop  # a title may say anything
            yield number, "lap"


def _affdl_start(source: Source, heading: int, member: str) -> tuple[int, str]:
    following = (squeezed(line) for line in source.lines[heading : heading + 30] if line.strip())
    if any("pla=" in line for line in islice(following, 6)):
        return heading, member
    before = range(heading - 1, max(heading - 9, 0), -1) if member == "splice" else ()
    first = (n for n in before if "configuration" in squeezed(source.lines[n - 1]))
    return next(first, heading), f"stacked-{member}"  # a stacked splice prints its case first
