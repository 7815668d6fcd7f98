"""Reading the four programs' listings back into the records that their writer takes."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from typing import Any

from legacy_io.affdl.deck import build_deck
from legacy_io.affdl.layout import LAYOUTS, TOO_SENSITIVE
from legacy_io.affdl.records import (
    AffdlResult,
    Deck,
    RowResult,
    StackedRowResult,
    whole_load,
)
from legacy_io.names import name_of
from legacy_io.paths import unflatten
from legacy_io.printout import Printout
from legacy_io.scanning import Scan, Scanner, judge_loose, not_understood
from legacy_io.source import Source


@cache
def _scanner(program: str) -> Scanner:
    return Scanner(LAYOUTS[program], misspelt=True)


def read_run(source: Source, span: range, start: int, program: str) -> Printout:
    printout = Printout(program, start)
    scan = _scanner(program).scan(source, span, printout)
    judge_loose(source, scan.loose, range(start, scan.last), printout)
    if line := scan.line_of(TOO_SENSITIVE):
        printout.add("no_solution", "printed", line)
    if lack := _lack(printout, scan) or _cut_value(source, printout, scan):
        raise not_understood(source, scan.last, f"it is cut off or incomplete: {lack}")
    return printout


def _lack(printout: Printout, scan: Scan) -> str | None:
    """What a whole listing of this problem would have, and this one does not."""
    values, program = printout.values, printout.program
    if lack := _scanner(program).missing(scan, LAYOUTS[program]):
        return lack
    count = values["deck.row_count"].value
    for line, rows in scan.rows.items():
        if line.is_row and rows != count:
            return f"{rows} rows of {name_of(line.fields[-1][0])}, but XN is {count:g}"
    if "no_solution" in values:
        return None
    due = ["rows.1.fastener_load"] + ["weight"] * (program == "doubler")
    if "deck.residual_flag" in values and values["deck.residual_flag"].value > 0:
        due.append("residual_rows.1.fastener_load")
    return next((f"no value for {name_of(key)}" for key in due if key not in values), None)


def _cut_value(source: Source, printout: Printout, scan: Scan) -> str | None:
    """Nothing marks the end of a run, so the digits of its last value must all be there."""
    last = next(reversed(printout.values.values()))
    if last.descriptor == "A" or last.overflowed:
        return None
    _, point, decimals = last.text.partition(".")
    line_ended = scan.last < len(source.lines) or source.data.rstrip(b"\0\x1a")[-1:] in b"\r\n"
    if (point and len(decimals) >= int(last.descriptor[-1])) or (not last.value and line_ended):
        return None  # IBM prints zero as 0.0 in any field
    return f"the last value, {last.text}, is short of digits"


def echoed_inputs(printout: Printout) -> dict[str, float]:
    return {key[5:]: value for key, value in printout.numbers().items() if key.startswith("deck.")}


def deck_of(program: str, inputs: Mapping[str, float]) -> Deck:
    """XNN is not echoed, and is 0 unless the inputs give it."""
    unechoed = {"dummy_limit": 0.0} if program.startswith("stacked") else {}
    return build_deck(program, unechoed | dict(inputs))


def result_of(printout: Printout, no_solution: int) -> AffdlResult:
    """A value that overflowed its field is nan. `no_solution` is the status of a failed run."""
    tree = unflatten(printout.numbers())
    deck = deck_of(printout.program, echoed_inputs(printout))
    if "rows" not in tree:
        return AffdlResult(deck, status=no_solution, errors=(TOO_SENSITIVE,))
    row_type: Any = StackedRowResult if printout.program.startswith("stacked") else RowResult
    rows, residual_rows = (
        tuple(
            row_type(**{name: value for name, value in row.items() if name != "count"})
            for row in tree.get(table, {}).values()
        )
        for table in ("rows", "residual_rows")
    )
    reached, failed = deck.load, tree.get("failed_row", 0)
    if failed > 0:
        whole = whole_load(deck)
        reached *= tree["failure_load"] / whole if whole else float("nan")
    failed_rows = (int(failed),) if failed > 0 else ()
    return AffdlResult(deck, rows, residual_rows, reached, failed_rows, tree.get("weight"))
