"""Old listings, from Python."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from a9812.api import warn
from a9812.kinds import Options, kind_named
from legacy_io.decoding import load

if TYPE_CHECKING:
    from a9812.validation.comparing import Comparison

Path = str | os.PathLike[str]


def read_listing(path: Path, *, encoding: str | None = None) -> Any:
    """The result that a listing prints, with its `deck`; a tuple if the file has several runs.

    Values have the printed precision, and one that overflowed its field is nan.
    """
    from legacy_io.listings import read_printouts

    source = load(path, encoding)
    printouts = read_printouts(source)
    warn([*source.notices, *(f"{source.name}: {note}" for p in printouts for note in p.notes)])
    results = tuple(kind_named(p.program).checker().result(p) for p in printouts)
    return results[0] if len(results) == 1 else results


def compare(old: Path, new: Path, *, rtol: float | None = None, exact: bool = False) -> Comparison:
    """Two listings, value by value. One that is cut off or not understood raises `InputError`."""
    from a9812.validation.comparing import compare_sources, tolerance_of

    return compare_sources(load(old), load(new), tolerance_of(rtol, exact))


def verify(
    listing: Path, *, deck: Path | None = None, rtol: float | None = None, exact: bool = False
) -> Comparison:
    """A listing beside our solution of `deck`, of a deck beside it, or else of its echo."""
    from a9812.validation.comparing import tolerance_of
    from a9812.validation.verifying import Settings, verify_source

    settings = Settings(
        None if deck is None else os.fspath(deck), tolerance_of(rtol, exact), Options()
    )
    return verify_source(load(listing), os.fspath(listing), settings).comparison
