"""The side-by-side record of `a9812 verify`, as a page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from a9812.reports.figures import number
from a9812.reports.pages import template
from a9812.validation.archive import NOT_UNDERSTOOD, VERDICTS, Checked
from a9812.validation.comparing import DIFFERENT, PASSES, Difference, Tolerance
from a9812.validation.writing import Tally


def verification_page(
    files: Iterable[Checked], tolerance: Tolerance, tally: Tally
) -> Iterator[str]:
    """The files that need attention come first. `tally` fills as `files` is read."""
    page = template("verification.html")
    ordered = sorted(files, key=lambda checked: (checked.skipped, checked.verdict in PASSES))
    yield from page.generate(
        files=[(checked, *_lines(checked)) for checked in ordered],
        counts=[(v, f"{tally.counts[v]:,}") for v in VERDICTS if tally.counts[v]],
        status=tally.exit_status,
        headline=_headline(tally),
        passes=PASSES,
        tolerance=str(tolerance),
        percent=_percent,
    )


def _headline(tally: Tally) -> str:
    if not tally.exit_status:
        return "Every listing agrees."
    faults = {
        DIFFERENT: "Some listings differ.",
        NOT_UNDERSTOOD: "Some listings were not understood.",
    }
    found = [text for verdict, text in faults.items() if tally.counts[verdict]]
    return " ".join(found) or "No listing was found."


def _lines(checked: Checked) -> tuple[list[Difference], bool]:
    """Results and then inputs, and whether those that are the same are among them."""
    if not checked.comparison:
        return [], False
    values = list(checked.comparison.side_by_side())
    listed = set(values)
    lines = [d for d in checked.comparison.differences if d not in listed]
    lines += [d for d in values if d.excuse != "same" or not _is_repeated(d.key)]
    return sorted(lines, key=lambda d: d.key.startswith("deck.")), bool(values)


def _is_repeated(key: str) -> bool:
    """A unit's label, or a value that the listing has printed before."""
    return key.startswith("unit.") or "@" in key


def _percent(difference: Any) -> str:
    return f"{number(100 * difference.relative, 2)}%" if difference and difference.relative else ""
