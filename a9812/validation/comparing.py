"""Two listings, value by value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from math import inf, isnan
from typing import NamedTuple

from a9812.kinds import kind_named
from legacy_io.esdu.message_reader import PRINTED
from legacy_io.fortran.write import edit
from legacy_io.listings import read_printouts
from legacy_io.names import name_of
from legacy_io.printout import Printed, Printout
from legacy_io.source import InputError, Source

IDENTICAL, SAME_VALUES, WITHIN_TOLERANCE = "identical", "same values", "within tolerance"
DIFFERENT = "different"
PASSES = IDENTICAL, SAME_VALUES, WITHIN_TOLERANCE

# Two steps of the 1968 machine's single precision, which kept as few as 21 bits
SINGLE_PRECISION = 2e-6
_COUNTS = ("count", "failed_row", "residual_flag")


class Tolerance(NamedTuple):
    """By default one unit in the last printed digit, or single precision if that is more."""

    rtol: float | None = None
    exact: bool = False

    def allowed(self, key: str, *values: Printed) -> float:
        if self.exact or key.partition("@")[0].endswith(_COUNTS) or values[0].descriptor[0] == "I":
            return 0.0
        size = max(abs(p.value) for p in values)
        if self.rtol is not None:
            return self.rtol * size
        # At 9.999 and 10.00 the last digit changes size, and the finer one counts. But digits
        # that only one listing prints cannot be held against the other.
        pick = max if any(p.has_extra_digits for p in values) else min
        return max(pick(p.unit for p in values) * (1 + 1e-9), SINGLE_PRECISION * size)

    def __str__(self) -> str:
        if self.exact or self.rtol is not None:
            return "none" if self.exact else f"{self.rtol:g} of the value"
        return f"one unit in the last printed digit, or {SINGLE_PRECISION:g} of the value if more"


def tolerance_of(rtol: float | None, exact: bool) -> Tolerance:
    if rtol is not None and (exact or not 0 <= rtol < 1):
        raise InputError("give rtol from 0 to below 1, and not together with exact")
    return Tolerance(rtol, exact)


@dataclass(frozen=True)
class Difference:
    """`old` and `new` are as printed, or None if absent. `excuse` says why it is tolerated."""

    name: str
    old: str | None
    new: str | None
    relative: float | None
    old_line: int | None
    new_line: int | None
    excuse: str | None = None
    key: str = field(default="", repr=False)

    @property
    def severity(self) -> tuple[bool, float]:
        if self.relative is None:
            return (False, 0.0) if self.excuse else (True, inf)
        return not self.excuse, self.relative


@dataclass(frozen=True)
class Comparison:
    """The verdict is "identical", "same values", "within tolerance" or "different"."""

    verdict: str
    differences: tuple[Difference, ...]
    notes: tuple[str, ...]
    compared: int
    _runs: Sequence[tuple[Printout, Printout]] = field(default=(), repr=False, compare=False)

    @property
    def agrees(self) -> bool:
        return self.verdict in PASSES

    @property
    def largest(self) -> Difference | None:
        return max(self.differences, key=lambda d: d.severity, default=None)

    def side_by_side(self) -> Iterator[Difference]:
        """Every value of both listings. One that is the same in both has the excuse "same"."""
        listed = {difference.name + difference.key: difference for difference in self.differences}
        for number, (old, new) in enumerate(self._runs, 1):
            for key in old.values | new.values:
                same = _difference(key, old, new, "same")
                name = _run_prefix(number, len(self._runs)) + same.name
                yield listed.get(name + key) or replace(same, name=name)


class RunComparison(NamedTuple):
    old: Printout
    new: Printout
    differences: list[Difference]
    notes: list[str]

    @property
    def agrees(self) -> bool:
        return all(difference.excuse for difference in self.differences)


def compare_sources(old: Source, new: Source, tolerance: Tolerance) -> Comparison:
    olds, news = read_printouts(old), read_printouts(new)
    runs = [compare_runs(a, b, tolerance) for a, b in zip(olds, news, strict=False)]
    for run in runs:
        run.notes.extend(f"{old.name}: {note}" for note in run.old.notes)
        run.notes.extend(f"{new.name}: {note}" for note in run.new.notes)
    return judge(runs, (len(olds), len(news)), old.data == new.data)


def judge(runs: Sequence[RunComparison], counts: tuple[int, int], same_bytes: bool) -> Comparison:
    """One verdict for all the runs of a file. `counts` is how many each side has."""
    differences, notes = [], []
    if counts[0] != counts[1]:
        old, new = map(str, counts)
        differences.append(Difference("number of runs", old, new, None, None, None))
    for number, run in enumerate(runs, 1):
        prefix = _run_prefix(number, len(runs))
        differences += [replace(d, name=prefix + d.name) if prefix else d for d in run.differences]
        notes += [prefix + note for note in run.notes]
    if not differences:
        verdict = IDENTICAL if same_bytes else SAME_VALUES
    else:
        verdict = WITHIN_TOLERANCE if all(d.excuse for d in differences) else DIFFERENT
    compared = sum(len(run.old.values.keys() & run.new.values.keys()) for run in runs)
    pairs = [(run.old, run.new) for run in runs]
    return Comparison(verdict, tuple(differences), tuple(notes), compared, pairs)


def _run_prefix(number: int, runs: int) -> str:
    return f"run {number}, " if runs > 1 else ""


def compare_runs(old: Printout, new: Printout, tolerance: Tolerance) -> RunComparison:
    if old.program != new.program:
        other = Difference("program", old.program, new.program, None, old.line, new.line)
        return RunComparison(old, new, [other], [])
    differences, notes = [], []
    for key in old.values | new.values if old.values != new.values else ():
        a, b = old.values.get(key), new.values.get(key)
        if a is None or b is None:
            differences.append(_difference(key, old, new, None))
        elif a is not b and not _is_same(key, a, b):
            differences.append(_difference(key, old, new, _excuse(key, old, new, tolerance)))
        elif key.startswith("messages.") and a.text != b.text:
            notes.append(f"one listing names no bolt in {name_of(key)}, so none could be checked")
    lost = [key for key, p in old.values.items() if isnan(p.value) and p.descriptor != "A"]
    notes += [
        f"{len(lost)} value(s) are asterisks or not numbers and could not be checked, "
        f"such as {name_of(key)} on line {old.lines[key]}"
        for key in lost[:1]
    ]
    return RunComparison(old, new, differences, notes)


def _is_same(key: str, a: Printed, b: Printed) -> bool:
    if a.descriptor == "A":
        if key.startswith("unit."):
            return "".join(a.text.split()) == "".join(b.text.split())
        unnamed_bolt = key.startswith("messages.") and PRINTED in (a.text, b.text)
        return unnamed_bolt or a.text.split() == b.text.split()
    return a.value == b.value or a.text == b.text or (a.overflowed and b.overflowed)


def _excuse(key: str, old: Printout, new: Printout, tolerance: Tolerance) -> str | None:
    a, b = old.values[key], new.values[key]
    if a.overflowed != b.overflowed:
        number = b.value if a.overflowed else a.value
        fits = isnan(number) or "*" not in edit(a.descriptor, number)
        return None if fits or tolerance.exact else "too wide for the original field"
    if abs(a.value - b.value) <= tolerance.allowed(key, a, b):
        return "tolerance"
    if key != "failed_row":
        return None
    checker = kind_named(old.program).checker()
    tie = checker.fails_together(old, new) and checker.fails_together(new, old)
    return "both rows fail together" if tie else None


def _difference(key: str, old: Printout, new: Printout, excuse: str | None) -> Difference:
    a, b = old.values.get(key), new.values.get(key)
    relative = None
    if a and b and not isnan(a.value - b.value) and key != "failed_row":
        relative = abs(a.value - b.value) / (abs(a.value) or abs(b.value) or 1.0)
        relative = min(relative, 1e308)  # it may overflow, and JSON has no inf
    was, now = (p.text if p else None for p in (a, b))
    old_line, new_line = (printout.lines.get(key) or None for printout in (old, new))
    return Difference(name_of(key), was, now, relative, old_line, new_line, excuse, key)
