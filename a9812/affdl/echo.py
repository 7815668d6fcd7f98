"""The deck behind a 1968 listing: what it echoes, and what its results add to that."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby
from math import isnan

from a9812.affdl.inputs import BadValueError, checked_inputs
from a9812.affdl.solver import doubler_weight, solve_problem
from a9812.kernels.stacked import DUMMY_RATIO
from a9812.kinds import Options
from a9812.validation.checker import Box, Echo, echo_box
from legacy_io.affdl.listing_reader import deck_of, echoed_inputs
from legacy_io.affdl.records import SLOPES, Deck, DoublerDeck, StackedDeck
from legacy_io.names import name_of
from legacy_io.printout import Printout
from legacy_io.source import InputError

_SIZES = ("thickness", "width", "pitch", "modulus", "stiffness", "slopes.1", "cutoffs.1", "count")


def recover_deck(printout: Printout) -> Echo:
    inputs, notes = echoed_inputs(printout), []
    for path, value in inputs.items():
        if isnan(value):
            inputs[path] = _stand_in(printout, path)
    if counts := fractional_counts(printout):
        inputs |= {path: _plainest(*span) for path, span in counts.items()}
        notes.append("the numbers of fasteners are not whole, and were inferred from the loads")
    if lifted := _lift_zeros(printout, inputs):
        inputs |= lifted
        first = name_of(next(iter(lifted)))
        notes.append(f"the echo is too coarse to give {len(lifted)} values, such as {first}")
    deck = deck_of(printout.program, inputs)
    try:
        checked_inputs(deck)
    except BadValueError as bad:
        line = printout.lines.get(f"deck.{bad.path}", 0)
        raise InputError(f"{name_of(bad.path)} {bad.complaint}", line) from None
    if isinstance(deck, DoublerDeck) and deck.density and "weight" in printout.values:
        deck = _with_front(deck, printout)
        notes.append(
            "the doubler's front is not echoed, so the weight could not be checked; "
            "the front's volume was inferred from it"
        )
    if isinstance(deck, StackedDeck):
        deck, note = _with_dummy_limit(deck, printout)
        notes.append(note)
    return Echo(deck, notes)


def _stand_in(printout: Printout, path: str) -> float:
    """For a value lost to asterisks: one that overflows too, if no result depends on it."""
    key = f"deck.{path}"
    if not is_only_echoed(path):
        raise InputError(f"{name_of(key)} overflowed its field", printout.lines[key])
    return 10.0 ** int(printout.values[key].descriptor[1:].partition(".")[0])


def is_only_echoed(path: str) -> bool:
    later_slope = "unloading_slopes" in path and not path.endswith(".1")
    return later_slope or path.startswith("echoed") or "unloading_cutoffs" in path


def _lift_zeros(printout: Printout, inputs: dict[str, float]) -> dict[str, float]:
    """Values for sizes that printed as zero, and for cut-offs that printed as equal."""
    lifted = {}
    for path, value in inputs.items():
        flows = path.endswith("flow_length") and inputs[path.replace("flow_length", "shear_flow")]
        used = ".slopes" in path and inputs[path.replace("slopes", "cutoffs")]
        if not value and (path.endswith(_SIZES) or flows or used) and not is_only_echoed(path):
            lifted[path] = 0.25 * printout.values[f"deck.{path}"].unit
    for row in range(1, int(inputs["row_count"]) + 1) if "rows.1.cutoffs.1" in inputs else ():
        paths = [f"rows.{row}.cutoffs.{i + 1}" for i in range(SLOPES)]
        for place, (value, group) in enumerate(groupby(paths, inputs.__getitem__)):
            equal = [p for p in group if value or inputs[p.replace("cutoffs", "slopes")]]
            if len(equal) > 1 and (value or not place):
                low = max(value - 0.5, 0.0)
                step = (value + 0.5 - low) / (len(equal) + 1)
                lifted |= {path: round(low + step * i, 3) for i, path in enumerate(equal, 1)}
    return lifted


def transfer(printout: Printout, table: str, row: int) -> tuple[float, float]:
    """The load that a row passed to the doublers, by the printed bay loads, and its uncertainty."""
    keys = [
        (f"{table}.{row - i}.{n}", (-1) ** i) for n in ("doubler_load", "top_load") for i in (0, 1)
    ]
    found = [(printout.values[key], sign) for key, sign in keys if key in printout.values]
    return sum(p.value * sign for p, sign in found), sum(
        0.5 * p.unit + 2e-6 * abs(p.value) for p, _ in found
    )


def fractional_counts(printout: Printout) -> Box:
    """XNR is echoed with no decimals. If the loads show that it had some, each row's range."""
    values, spans, odd = printout.values, {}, []
    for row in range(1, int(values["deck.row_count"].value) + 1):
        load, whole = (
            values.get(f"rows.{row}.fastener_load"),
            values[f"deck.rows.{row}.count"].value,
        )
        if load is None:
            return {}
        passed, doubt = transfer(printout, "rows", row)
        low, high = max(whole - 0.4999, 1e-3), whole + 0.4999
        if abs(load.value) >= load.unit and not isnan(passed):
            ends = [(passed + a) / (load.value + b) for a in (-doubt, doubt) for b in (-0.5, 0.5)]
            low, high = max(low, min(ends)), min(high, max(ends))
        if not low <= high:
            return {}
        spans[f"rows.{row}.count"] = low, high
        odd += [] if low <= whole <= high else [(low, high)]
    # One row alone is more likely a wrong load, unless its count is a round fraction.
    is_round = len(odd) == 1 and any(int(odd[0][1] * n) >= odd[0][0] * n for n in (3, 4, 10))
    return spans if len(odd) > 1 or is_round else {}


def _plainest(low: float, high: float) -> float:
    """The number in a range that has the fewest decimals."""
    middle = 0.5 * (low + high)
    return next((r for r in (round(middle, d) for d in range(12)) if low <= r <= high), middle)


def _with_front(deck: DoublerDeck, printout: Printout) -> DoublerDeck:
    weight, row = printout.values["weight"], deck.rows[0]
    per_length = deck.density * row.doubler_thickness * row.doubler_width
    length, doubt = (
        (weight.value - doubler_weight(deck)) / per_length,
        0.4 * weight.unit / per_length,
    )
    if not length > doubt:
        return deck
    return replace(
        deck,
        front_thickness=row.doubler_thickness,
        front_width=row.doubler_width,
        front_length=_plainest(length - doubt, length + doubt),
    )


def _with_dummy_limit(deck: StackedDeck, printout: Printout) -> tuple[StackedDeck, str]:
    """The XNN whose top fastener loads are nearest the printed ones."""
    rows = enumerate(deck.rows, 1)
    thin = [
        i
        for i, row in rows
        if row.fastener_stiffness + 1 >= DUMMY_RATIO * (row.top_stiffness - 0.5)
    ]
    limits = [len(deck.rows) + 1, *reversed(thin)]
    if not thin or "rows.1.total_load" not in printout.values:
        return replace(deck, dummy_limit=limits[0]), f"XNN is not echoed; {limits[0]} was assumed"

    def misfit(limit: int) -> float:
        result = solve_problem(replace(deck, dummy_limit=limit), Options())
        printed = (
            printout.values[f"rows.{i + 1}.top_fastener_load"] for i in range(len(deck.rows))
        )
        errors = [
            abs(vars(r)["top_fastener_load"] - p.value)
            for r, p in zip(result.rows, printed, strict=False)
        ]
        return sum(error for error in errors if not isnan(error)) if errors else float("inf")

    best = min(limits, key=misfit)
    least = max((row + 1 for row in thin if row < best), default=0)
    span = str(best) if least == best else f"{best} (as would be any from {least})"
    return replace(deck, dummy_limit=best), f"XNN is not echoed, and was inferred to be {span}"


def input_box(printout: Printout, deck: Deck) -> Box:
    inputs = echoed_inputs(printout)
    box: Box = {}
    for path, (low, high) in echo_box(printout).items():
        name = path.split(".")[2] if path.startswith("rows.") else path
        if name in ("slopes", "cutoffs"):
            in_use = len(deck.rows[int(path.split(".")[1]) - 1].cutoffs)  # type: ignore[union-attr]
            if int(path[-1]) > in_use:
                continue
        if name in ("count", "row_count", "residual_flag") or is_only_echoed(path):
            continue
        if name in ("load", "shear_flow"):
            acts = name == "load" or inputs[path] or inputs[path.replace(name, "flow_length")]
            box |= {path: (low, high)} if acts else {}
        else:
            box[path] = max(low, 0.0 if name in ("slop", "density") else 1e-3 * high), high
    return box | fractional_counts(printout)
