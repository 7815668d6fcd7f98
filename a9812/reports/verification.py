"""The side-by-side record of `a9812 verify`, as a page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from a9812.reports.figures import number
from a9812.reports.pages import template
from a9812.validation.archive import VERDICTS, Checked
from a9812.validation.comparing import PASSES, Difference, Tolerance
from a9812.validation.writing import Tally


def verification_page(
    files: Iterable[Checked], tolerance: Tolerance, tally: Tally
) -> Iterator[str]:
    """The files that need attention come first. `tally` fills as `files` is read."""
    page = template("verification.html")
    ordered = sorted(files, key=lambda checked: (checked.skipped, checked.verdict in PASSES))
    yield from page.generate(
        files=[(checked, _lines(checked)) for checked in ordered],
        counts=[(v, f"{tally.counts[v]:,}") for v in VERDICTS if tally.counts[v]],
        status=tally.exit_status,
        passes=PASSES,
        tolerance=str(tolerance),
        percent=_percent,
    )


def _lines(checked: Checked) -> list[Difference]:
    """Every value where the comparison has kept them, and otherwise those that differ."""
    if not checked.comparison:
        return []
    values = list(checked.comparison.side_by_side())
    listed = set(values)
    return [d for d in checked.comparison.differences if d not in listed] + values


def _percent(difference: Any) -> str:
    return f"{number(100 * difference.relative, 2)}%" if difference and difference.relative else ""
