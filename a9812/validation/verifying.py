"""Solving an old listing's joint again, and comparing."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf, nan
from typing import TYPE_CHECKING, Any, NamedTuple

from a9812.kinds import Options, kind_named, kind_of, rounding_notices
from a9812.reading import read_source
from a9812.sweeps.paths import general_path, substitute
from a9812.validation.checker import Echo, Revision, message_paths
from a9812.validation.comparing import Comparison, RunComparison, Tolerance, compare_runs, judge
from legacy_io.decoding import load
from legacy_io.listings import read_printouts
from legacy_io.names import name_of
from legacy_io.paths import flatten
from legacy_io.printout import Printout
from legacy_io.source import InputError, Source, printable

if TYPE_CHECKING:
    from a9812.validation.rounding import Search, Target

ROUNDING = "rounding of the echo"
_NOTABLE = 0.002  # an allowance beyond this gets a note; four-digit echoes seldom need more
_DECK_ENDINGS = (".dat", ".DAT", ".in", ".IN", ".inp", ".INP", ".deck", ".txt", ".TXT", ".csv", "")


class Settings(NamedTuple):
    deck: str | None = None
    tolerance: Tolerance = Tolerance()
    options: Options = Options()
    every_value: bool = False  # kept for the record, and not only those that differ


class Verification(NamedTuple):
    comparison: Comparison
    deck: Source | None  # None if the joint came from the echo


def verify_source(source: Source, path: str | None, settings: Settings) -> Verification:
    """`path` is where the listing is, so that a deck beside it can be found."""
    olds = read_printouts(source)
    deck, records, notes = _find_deck(path, olds[0].program, settings)
    runs, texts, line = [], [], 0
    for number, old in enumerate(olds[: len(records) or None]):
        echo = Echo(records[number], []) if deck else recover_run(source, old)
        run, text = _verify_run(old, echo.deck, not deck, settings)
        run.notes[:0] = [*old.notes, *echo.notes, *(notes if not number else ())]
        runs.append(_shifted(run, line))
        texts.append(text)
        line += text.count("\n")
    ours = "".join(texts).encode()
    same_bytes = source.data == ours or source.data == ours.replace(b"\n", b"\r\n")
    return Verification(judge(runs, (len(olds), len(records) or len(olds)), same_bytes), deck)


def recover_run(source: Source, printout: Printout) -> Echo:
    try:
        return kind_named(printout.program).checker().echo(printout)
    except InputError as fault:
        cause = f"the deck cannot be recovered from this listing: {fault}"
        raise source.error(fault.line or printout.line, cause) from None


def recover_deck(source: Source, run: int | None) -> str:
    """The text of the deck behind one run, or behind them all. Notices are added to the source."""
    printouts = read_printouts(source)
    runs, kind = len(printouts), kind_named(printouts[0].program)
    if run:
        printouts = printouts[run - 1 : run]
    alike = kind.has_problems and all(printout.program == kind.name for printout in printouts)
    if len(printouts) != 1 and not (printouts and alike):
        raise source.error(
            0, f"this file has {runs} run(s), each with its own deck; give --run 1 to {runs}"
        )
    kind, echoes = kind_named(printouts[0].program), [recover_run(source, p) for p in printouts]
    for printout, echo in zip(printouts, echoes, strict=True):
        try:
            rounded = rounding_notices(kind, echo.deck)
        except InputError as fault:  # a value that no card can hold
            raise source.error(printout.line, str(fault)) from None
        for note in printout.notes + echo.notes + rounded:
            source.notice(printout.line, note)
    return kind.write([echo.deck for echo in echoes])


def decks_beside(path: str) -> Iterator[str]:
    stem = os.path.splitext(path)[0]
    for ending in _DECK_ENDINGS:
        if os.path.isfile(stem + ending) and not os.path.samefile(stem + ending, path):
            yield stem + ending


def _find_deck(
    path: str | None, program: str, settings: Settings
) -> tuple[Source | None, Sequence[Any], list[str]]:
    notes: list[str] = []
    for name in [settings.deck] if settings.deck else decks_beside(path) if path else ():
        try:
            deck = load(name, settings.options.encoding)
            reading = read_source(deck, settings.options._replace(program=program))
            if reading.fault:
                raise reading.fault
            return deck, reading.records, notes + reading.notices
        except InputError as fault:
            if settings.deck:
                raise
            cause = str(fault).splitlines()[0]
            notes.append(f"{printable(name)} was not used, as it is not a good deck: {cause}")
    return None, (), notes


def _verify_run(
    old: Printout, deck: Any, rounded: bool, settings: Settings
) -> tuple[RunComparison, str]:
    """Where a fault of the original explains the old listing, it is still set beside ours."""
    checker = kind_named(old.program).checker()
    ours, found = _trials(old, deck, rounded, settings)
    shown = found if found and not found.revision.is_fault else ours
    notes = shown.run.notes
    if found:
        notes.extend(filter(None, [found.revision.note, found.allowance]))
    elif rounded:
        notes.extend([*filter(None, [ours.allowance]), *checker.hints(old)])
    if message := checker.gave_up(old):
        notes.append(f"the old listing says {message}; we get {checker.in_brief(shown.result)}")
    return shown.run, shown.text


def _trials(
    old: Printout, deck: Any, rounded: bool, settings: Settings
) -> tuple[_Trial, _Trial | None]:
    """Our own solution, and the first revision that explains the old listing.

    Each is tried as it stands, before the echo's rounding is allowed for.
    """
    tried = []
    for revision in kind_named(old.program).checker().revisions(deck, settings.options):
        tried.append(_Trial(old, deck, revision, settings.tolerance))
        if tried[-1].explains():
            return tried[0], tried[-1]
    for trial in tried if rounded and not settings.tolerance.exact else ():
        trial.allow_for_rounding()
        if trial.explains():
            return tried[0], trial
    return tried[0], None


class _Trial:
    """One revision's listing, beside the old one."""

    def __init__(self, old: Printout, deck: Any, revision: Revision, tolerance: Tolerance) -> None:
        self.revision, self.allowance = revision, ""
        self._old, self._tolerance = old, tolerance
        self._checker = kind_named(old.program).checker()
        self._solve(deck)

    def _solve(self, deck: Any) -> None:
        self.result = self.revision.solve(deck)
        self.text = kind_of(deck).listing([self.result], Options())
        (new,) = read_printouts(Source("our listing", self.text.split("\n")))
        self.run = compare_runs(self._old, new, self._tolerance)

    def explains(self) -> bool:
        return not self._open_keys()

    def _open_keys(self) -> list[str]:
        keys = (d.key for d in self.run.differences if not d.excuse)
        return [key for key in keys if not key.startswith(self.revision.unexplained)]

    def allow_for_rounding(self) -> None:
        old, checker = self._old, self._checker
        if checker.gave_up(old) and not self.result.status:
            return
        if "outcome" in self._open_keys():  # perhaps an error's limit lies within the rounding
            inputs = self._search().inputs_with("stiffness", "stiffness" in old.values)
            if inputs:
                self._solve(substitute(self.result.deck, inputs))
        keys = [key for key in self._open_keys() if not key.startswith("deck.")]
        follows = {key: checker.follows(old, key) for key in keys}
        needs = {key: self._targets(key) for key in keys if follows[key] is None}
        targets = {path: target for need in needs.values() for path, target in need.items()}
        spans = self._search().reachable(targets) if targets else {}
        allowed = {key for key in keys if follows[key]}
        allowed |= {key for key, need in needs.items() if need and need.keys() <= spans.keys()}
        self.run.differences[:] = [
            replace(d, excuse=ROUNDING) if d.key in allowed else d for d in self.run.differences
        ]
        self.allowance = _allowance(self.run, spans)

    def _search(self) -> Search:
        from a9812.validation.rounding import Search

        deck, checker = self.result.deck, self._checker
        box = checker.box(self._old, deck)
        centre = {path: (low + high) / 2 for path, (low, high) in box.items()} | flatten(deck)
        return Search(box, centre, lambda inputs: checker.outputs(deck, inputs, self.revision))

    def _targets(self, key: str) -> dict[str, Target]:
        """What the search must find, if rounding is to explain a difference."""
        from a9812.validation.rounding import Target

        absent, present = Target(nan, 0.0), Target(1.0, inf)
        if key.startswith("messages."):
            old, new = message_paths(self._old, key), message_paths(self.run.new, key)
            return dict.fromkeys(old - new, present) | dict.fromkeys(new - old, absent)
        printed = self._old.values.get(key)
        if printed is None:
            return {key: absent}
        slack = max(self._tolerance.allowed(key, printed), printed.unit / 2)
        return {key: Target(printed.value, slack)} if printed.unit else {}


def _allowance(run: RunComparison, spans: Mapping[str, tuple[float, float]]) -> str:
    """A note on the largest difference that rounding excused, for the size of its column."""
    old = run.old.values
    moved = [d for d in run.differences if d.excuse == ROUNDING and d.key in spans and d.relative]
    if all((d.relative or 0.0) <= _NOTABLE for d in moved):
        return ""
    sizes: dict[str, float] = {}
    for key, printed in old.items():
        column = general_path(key)
        sizes[column] = max(sizes.get(column, 0.0), abs(printed.value), printed.unit)
    share, key = max(
        (abs(old[d.key].value - run.new.values[d.key].value) / sizes[general_path(d.key)], d.key)
        for d in moved
    )
    if not share > _NOTABLE:
        return ""
    low, high = spans[key]
    return (
        f"the echo's rounding was allowed to explain differences of up to {share:.1%} of a "
        f"column's largest value. For {name_of(key)}, printed as {old[key].text}, inputs that echo "
        f"the same gave {low:.5g} to {high:.5g}. The deck would give a closer check"
    )


def _shifted(run: RunComparison, lines: int) -> RunComparison:
    """With our line numbers counted from the start of our whole listing."""
    if lines:
        run.new.lines = {key: line and line + lines for key, line in run.new.lines.items()}
        run.differences[:] = [
            replace(d, new_line=d.new_line and d.new_line + lines) for d in run.differences
        ]
    return run
