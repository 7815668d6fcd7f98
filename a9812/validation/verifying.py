"""Solving an old listing's joint again, and comparing."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf, nan
from typing import Any, NamedTuple

from a9812.kinds import Options, kind_named, kind_of, rounding_notices
from a9812.reading import read_source
from a9812.sweeps.paths import substitute
from a9812.validation.checker import Echo, Revision
from a9812.validation.comparing import Comparison, RunComparison, Tolerance, compare_runs, judge
from legacy_io.decoding import load
from legacy_io.listings import read_printouts
from legacy_io.paths import flatten
from legacy_io.printout import Printout
from legacy_io.source import InputError, Source, printable

ROUNDING = "rounding of the echo"
_DECK_ENDINGS = (".dat", ".DAT", ".in", ".IN", ".inp", ".INP", ".deck", ".txt", ".TXT", ".csv", "")


class Settings(NamedTuple):
    deck: str | None = None
    tolerance: Tolerance = Tolerance()
    options: Options = Options()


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
        for note in printout.notes + echo.notes + rounding_notices(kind, echo.deck):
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
    """Each revision is tried as it stands, before the echo's rounding is allowed for."""
    checker = kind_named(old.program).checker()
    tried = []
    for revision in checker.revisions(deck, settings.options):
        tried.append(_Trial(old, deck, revision, settings.tolerance))
        if tried[-1].explains():
            break
    else:
        for trial in tried if rounded and not settings.tolerance.exact else ():
            trial.allow_for_rounding()
            if trial.explains():
                break
    found = next((trial for trial in tried if trial.explains()), tried[0])
    shown = tried[0] if found.revision.is_fault else found
    shown.run.notes.extend(filter(None, [found.revision.note]))
    if message := checker.gave_up(old):
        shown.run.notes.append(
            f"the old listing says {message}; we get {checker.in_brief(shown.result)}"
        )
    return shown.run, shown.text


class _Trial:
    """One revision's listing, beside the old one."""

    def __init__(self, old: Printout, deck: Any, revision: Revision, tolerance: Tolerance) -> None:
        self.revision = revision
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
        from a9812.validation.rounding import Search, Target

        old, deck, checker = self._old, self.result.deck, self._checker
        if checker.gave_up(old) and not self.result.status:
            return
        box = checker.box(old, deck)
        centre = {path: (low + high) / 2 for path, (low, high) in box.items()} | flatten(deck)
        search = Search(box, centre, lambda inputs: checker.outputs(deck, inputs, self.revision))
        solved = "stiffness" in old.values
        if "outcome" in self._open_keys() and (inputs := search.inputs_with("stiffness", solved)):
            self._solve(substitute(deck, inputs))  # a limit lies within the rounding
            search = Search(box, inputs, lambda x: checker.outputs(deck, x, self.revision))
        allowed, targets = set(), {}
        for key in self._open_keys():
            path, printed = key.partition("@")[0], old.values.get(key)
            follows = False if key.startswith("deck.") else checker.follows(old, key)
            if follows:
                allowed.add(key)
            elif follows is None and printed is None:
                targets[key] = Target(nan, 0.0)
            elif follows is None and printed and path.startswith("messages."):
                targets[key] = Target(1.0, inf)
            elif follows is None and printed and printed.unit:
                slack = max(self._tolerance.allowed(key, printed), printed.unit / 2)
                targets[key] = Target(printed.value, slack)
        allowed |= search.reachable(targets) if targets else set()
        self.run.differences[:] = [
            replace(d, excuse=ROUNDING) if d.key in allowed else d for d in self.run.differences
        ]


def _shifted(run: RunComparison, lines: int) -> RunComparison:
    """With our line numbers counted from the start of our whole listing."""
    if lines:
        run.new.lines = {key: line and line + lines for key, line in run.new.lines.items()}
        run.differences[:] = [
            replace(d, new_line=d.new_line and d.new_line + lines) for d in run.differences
        ]
    return run
