"""From the lines of an input to its kind and its records."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from a9812.kinds import Kind, Options, kind_named
from legacy_io.sheets import strip_sheet_padding
from legacy_io.source import InputError, Source


@dataclass(frozen=True)
class Reading:
    """The problems that could be read, and the fault that stopped the rest."""

    kind: Kind
    records: list[Any]
    notices: list[str]
    fault: InputError | None


def read_source(source: Source, options: Options) -> Reading:
    strip_sheet_padding(source)
    return _attempt(kind_named(options.program or "lap"), source, options)


def _attempt(kind: Kind, source: Source, options: Options) -> Reading:
    source, records = source.copy(), []
    try:
        for record in kind.read(source, options):
            records.append(record)
    except InputError as fault:
        return Reading(kind, records, source.notices, fault)
    return Reading(kind, records, source.notices, None)
