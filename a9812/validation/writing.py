"""Comparisons and verification records, as text, JSON and CSV."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from a9812.exports import PROVENANCE, csv_lines, json_text
from a9812.tables import text_table
from a9812.validation.archive import NOT_UNDERSTOOD, SKIPPED, VERDICTS, Checked
from a9812.validation.comparing import (
    DIFFERENT,
    IDENTICAL,
    SAME_VALUES,
    Comparison,
    Difference,
    Tolerance,
)
from a9812.validation.references import PUBLISHED
from legacy_io.source import printable

_WORST = 10
_HEADLINES = {IDENTICAL: "identical bytes", SAME_VALUES: "the same values in another layout"}
_HEADINGS = ("value", "old", "new", "relative", "old line", "new line", "allowed by")
_COLUMNS = [
    "file",
    "sha256",
    "verdict",
    "deck",
    "deck_sha256",
    "values_compared",
    "largest_difference",
    "largest_difference_in",
    "old",
    "new",
    "notes",
]


class Tally:
    """The counts of an archive, and its worst differences."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.worst: list[tuple[str, Difference]] = []

    def add(self, checked: Checked) -> None:
        self.counts[checked.verdict] += 1
        if largest := checked.comparison and checked.comparison.largest:
            self.worst.append((checked.file, largest))
            self.worst.sort(key=lambda entry: entry[1].severity, reverse=True)
            del self.worst[_WORST:]

    @property
    def exit_status(self) -> int:
        if self.counts[NOT_UNDERSTOOD] or self.counts.total() == self.counts[SKIPPED]:
            return 2
        return int(self.counts[DIFFERENT] > 0)

    def text(self) -> str:
        counts = ", ".join(f"{self.counts[v]:,} {v}" for v in VERDICTS if self.counts[v])
        total = self.counts.total()
        text = f"{total:,} file{'s' * (total != 1)}: {counts}\n" if total else ""
        text += "nothing to verify\n" if total == self.counts[SKIPPED] else ""
        if self.worst:
            rows = [(file, *_cells(difference)) for file, difference in self.worst]
            text += "\nThe worst differences:\n" + text_table(("file", *_HEADINGS), rows, left=2)
        return text


def comparison_text(title: str, comparison: Comparison) -> str:
    differences = sorted(comparison.differences, key=lambda d: bool(d.excuse))
    beyond = sum(not difference.excuse for difference in differences)
    counts = f"{comparison.compared:,} values compared"
    counts += f", {len(differences):,} differ, {beyond:,} beyond tolerance" if differences else ""
    text = f"{title}: {_HEADLINES.get(comparison.verdict, comparison.verdict)} ({counts})\n"
    text += "".join(f"  note: {note}\n" for note in comparison.notes)
    if differences:
        text += textwrap.indent(text_table(_HEADINGS, map(_cells, differences)), "  ")
    return text


def _cells(difference: Difference) -> tuple[str, ...]:
    d = difference
    values = ("absent" if text is None else printable(text) for text in (d.old, d.new))
    relative = "" if d.relative is None else f"{d.relative:.1e}"
    lines = (str(line or "") for line in (d.old_line, d.new_line))
    return d.name, *values, relative, *lines, d.excuse or "NOTHING"


def checked_text(checked: Checked, in_full: bool) -> str:
    """In an archive, a file that passes has a line only if there is something to add."""
    comparison = checked.comparison
    if checked.skipped:
        return f"skipped {checked.cause}\n"
    if comparison is None:  # the cause goes to standard error
        return "" if in_full else f"{checked.file}: {NOT_UNDERSTOOD}\n"
    title = f"{checked.file}, solved from {checked.deck or 'its echo'}"
    title = checked.file if checked.file.endswith(PUBLISHED) else title
    if in_full:
        return comparison_text(title, comparison)
    if comparison.agrees and not comparison.notes:
        return ""
    return f"{title}: {comparison.verdict}\n" + "".join(f"  note: {n}\n" for n in comparison.notes)


def comparison_record(comparison: Comparison) -> dict[str, Any]:
    largest = comparison.largest
    return {
        "verdict": comparison.verdict,
        "values_compared": comparison.compared,
        "largest_difference": largest.relative if largest else 0.0,
        "largest_difference_in": largest and largest.name,
        "notes": comparison.notes,
        "differences": [
            {name: value for name, value in vars(difference).items() if name != "key"}
            for difference in comparison.differences
        ],
    }


def _record(checked: Checked) -> dict[str, Any]:
    record = {n: getattr(checked, n) for n in ("file", "sha256", "verdict", "deck", "deck_sha256")}
    if checked.comparison:
        return record | comparison_record(checked.comparison)
    return record | {"notes": [checked.cause]}


def record_json(files: Iterable[Checked], tolerance: Tolerance, tally: Tally) -> Iterator[str]:
    """One object, written a file at a time."""
    yield json_text(PROVENANCE | {"tolerance": str(tolerance)})[:-3] + ',\n  "files": ['
    for number, checked in enumerate(files):
        yield ",\n"[not number :] + textwrap.indent(json_text(_record(checked))[:-1], "    ")
    yield "\n  ],\n" + json_text({"counts": {v: tally.counts[v] for v in VERDICTS}})[2:]


def record_csv(files: Iterable[Checked], tolerance: Tolerance) -> Iterator[str]:
    yield csv_lines([[*PROVENANCE, *_COLUMNS, "tolerance"]])
    for checked in files:
        record = _record(checked)
        record["notes"] = " | ".join(note.splitlines()[0] for note in record["notes"])
        if largest := checked.comparison and checked.comparison.largest:
            record |= {"old": largest.old, "new": largest.new}
        yield csv_lines([[*PROVENANCE.values(), *map(record.get, _COLUMNS), str(tolerance)]])
