"""Verifying the listings of the four 1968 programs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from a9812.affdl import echo
from a9812.affdl.inputs import BadValueError
from a9812.affdl.solver import solve_problem
from a9812.kernels.plastic import NO_EVENTS
from a9812.kinds import Options
from a9812.sweeps.paths import substitute
from a9812.validation.checker import Box, Checker, Echo, Revision
from legacy_io.affdl.listing import result_values
from legacy_io.affdl.listing_reader import result_of
from legacy_io.affdl.records import SLOPES, AffdlResult, Deck, StackedDeck
from legacy_io.printout import Printout

if TYPE_CHECKING:
    import numpy as np

COMBINED = "it agrees only with --combine-slop-springs, as the program behind Figure AIII.3 would"
COMPRESSION = (
    "the cause is the original program's fault in compression: it scales its first step to the "
    "whole load, and ignores yielding, closing gaps and failure. With that fault we get the old "
    "loads"
)
SHEAR_FLOW = (
    "the cause is the original program's fault with shear flow: XQT and XBS leave out the flow of "
    "earlier rows. With that fault we get the old values"
)


class AffdlChecker(Checker):
    def result(self, printout: Printout) -> AffdlResult:
        return result_of(printout)

    def echo(self, printout: Printout) -> Echo:
        return echo.recover_deck(printout)

    def box(self, printout: Printout, deck: Deck) -> Box:
        return echo.input_box(printout, deck)

    def revisions(self, deck: Deck, options: Options) -> Iterator[Revision]:
        yield Revision(lambda d: solve_problem(d, options))
        if isinstance(deck, StackedDeck):
            if any(row.shear_flow for row in deck.rows[:-1]):
                yield Revision(lambda d: _forget_flow(solve_problem(d, options)), SHEAR_FLOW, True)
            return
        if not options.combine_slop_springs and any(row.slop for row in deck.rows):
            combined = options._replace(combine_slop_springs=True)
            yield Revision(lambda d: solve_problem(d, combined), COMBINED)
        if deck.load < 0:
            yield Revision(
                lambda d: solve_problem(d, options, NO_EVENTS), COMPRESSION, True, "residual_rows"
            )

    def outputs(
        self, deck: Deck, inputs: Mapping[str, np.ndarray], revision: Revision
    ) -> Mapping[str, np.ndarray]:
        import numpy as np

        cases = []
        for values in np.array(list(inputs.values())).T.tolist():
            found: dict[str, Any] = {}
            with suppress(BadValueError):  # cut-offs that have crossed, say
                varied = substitute(deck, dict(zip(inputs, values, strict=True)))
                found = result_values(revision.solve(varied))
            cases.append(found)
        keys = list(dict.fromkeys(key for case in cases for key in case))
        table = np.array([[case.get(key, np.nan) for key in keys] for case in cases])
        return dict(zip(keys, table.T, strict=True))

    def in_brief(self, result: AffdlResult) -> str:
        if result.status:
            return "no solution either"
        row, load = max(enumerate(result.fastener_loads, 1), key=lambda pair: abs(pair[1]))
        text = f"a solution, whose largest fastener load is {load:.6g} in row {row}"
        if result.failed_row:
            text += f"; row {result.failed_row} fails at a load of {result.load_reached:.6g}"
        return text

    def gave_up(self, printout: Printout) -> str | None:
        return "TOO SENSITIVE" if "no_solution" in printout.values else None

    def fails_together(self, old: Printout, new: Printout) -> bool:
        row = old.values["failed_row"].value
        return _is_at_failure(old, row) and _is_at_failure(new, row)

    def follows(self, old: Printout, key: str) -> bool | None:
        values, rows = old.values, int(old.values["deck.row_count"].value)
        if key.startswith("fail") and key not in values:
            at_failure = any(_is_at_failure(old, row) for row in range(1, rows + 1))
            return False if at_failure else None
        if key == "failed_row":
            return _is_at_failure(old, values[key].value)
        if key == "failure_load":
            return values[key].text == values[f"rows.{rows}.total_load"].text
        if key not in values or key.count(".") != 2:
            return None
        table, row, name = key.split(".")
        if name == "slope":
            return _slope_follows(old, int(row)) if table == "rows" else False
        return None if "load" not in name or _balances(old, table, int(row)) else False


def _forget_flow(result: AffdlResult) -> AffdlResult:
    """XQT and XBS as the stacked programs print them."""
    rows: list[Any] = []
    printed: tuple[Any, ...] = result.rows
    for index, row in enumerate(printed):
        station = result.deck.rows[index]
        total = result.deck.load + station.flow_length * station.shear_flow
        base = row.base_load + total - row.total_load
        rows.append(replace(row, total_load=total, base_load=base))
    return replace(result, rows=tuple(rows))


def _curve(printout: Printout, row: int, name: str) -> list[float]:
    return [printout.values[f"deck.rows.{row}.{name}.{i + 1}"].value for i in range(SLOPES)]


def _is_at_failure(printout: Printout, row: float) -> bool:
    load = printout.values.get(f"rows.{row:g}.fastener_load")
    if load is None:
        return False
    first, *later = _curve(printout, int(row), "cutoffs")
    last = [first, *later][[*later, 0.0].index(0.0)] if first else max(later)
    return abs(abs(load.value) - last) <= load.unit


def _slope_follows(printout: Printout, row: int) -> bool | None:
    slope = printout.values[f"rows.{row}.slope"].value
    load = abs(printout.values[f"rows.{row}.fastener_load"].value)
    slopes, cutoffs = _curve(printout, row, "slopes"), _curve(printout, row, "cutoffs")
    for own, start, end in zip(slopes, [0.0, *cutoffs], cutoffs, strict=False):
        if own == slope and start - 1 <= load <= end + 1:
            return True
    return None if slope in slopes else False  # it may have unloaded since


def _balances(printout: Printout, table: str, row: int) -> bool:
    """Whether a printed row is in equilibrium, which holds however the inputs were rounded."""
    values = printout.values
    names = "total_load", "doubler_load", "top_load", "base_load"
    total, *parts = (values[k] for name in names if (k := f"{table}.{row}.{name}") in values)
    doubt = sum(0.5 * p.unit + 2e-6 * abs(p.value) for p in (total, *parts))
    if abs(total.value - sum(p.value for p in parts)) > doubt:
        return False
    load, count = values[f"{table}.{row}.fastener_load"], values[f"deck.rows.{row}.count"].value
    passed, doubt = echo.transfer(printout, table, row)
    off = abs(passed - count * load.value) > doubt + 0.5 * count * load.unit
    return not off or bool(echo.fractional_counts(printout))
