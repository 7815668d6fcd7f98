"""Reading an A9812 listing back into the records that its writer takes."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from legacy_io.esdu.layout import ECHO, HEADER, NO_SOLUTION, RESULTS
from legacy_io.esdu.message_reader import take_messages
from legacy_io.esdu.messages import (
    COMPLETED,
    ERRORS_WITHOUT_ECHO,
    FIRST_ERROR,
    TERMINATED,
    Message,
)
from legacy_io.esdu.records import (
    AbandonedDeck,
    Bolt,
    BoltResult,
    KnownBolt,
    LapDeck,
    LapPlate,
    LapResult,
    Pitch,
    PitchResult,
)
from legacy_io.names import name_of
from legacy_io.paths import unflatten
from legacy_io.printout import Printout
from legacy_io.scanning import Scan, Scanner, judge_loose, not_understood, squeezed
from legacy_io.source import Source

_STARS = re.compile(r"[01+]?\s*(\*{5,})\s*")
_DEFAULT_AREA = "Default value for area of plates supporting the bolts"
_HEADER = frozenset(HEADER[0].lines)


@cache
def _scanner() -> Scanner:
    return Scanner(ECHO + RESULTS + NO_SOLUTION)


def stars_in(line: str) -> int:
    """The length of a rule of asterisks; 0 for any other line."""
    return len(match[1]) if (match := _STARS.fullmatch(line)) else 0


def title_lines(source: Source, start: int) -> range:
    """The lines between the two equal rules that follow the header. A title may be a rule too."""
    lines = source.lines
    last = min(start + 40, len(lines))
    rules = ((n, stars) for n in range(start, last + 1) if (stars := stars_in(lines[n - 1])))
    above, length = next(rules, (0, 0))
    if above and above + 4 <= last and stars_in(lines[above + 3]) == length:
        return range(above + 1, above + 4)
    below = next((n for n, stars in rules if stars == length), 0)
    if not below:
        raise not_understood(source, last, "it is cut off, or has no titles between rules of *")
    return range(above + 1, below)


def read_run(source: Source, span: range, start: int) -> Printout:
    """The run in `span`, whose header starts on line `start`."""
    printout, titles = Printout("lap", start), title_lines(source, start)
    _read_titles(source, titles, printout)
    scan = _scanner().scan(source, range(titles.stop + 1, span.stop), printout)
    loose = [*_header_extras(source, range(span.start, titles.start))]
    loose += take_messages(source, scan.loose, printout)
    judge_loose(source, loose, range(titles.stop, scan.last), printout)
    numbers = _message_numbers(printout)
    abandoned = any(number in ERRORS_WITHOUT_ECHO for number in numbers)
    if abandoned and len(scan.rows) == bool(scan.line_of(TERMINATED)):
        return printout
    for text in COMPLETED, TERMINATED:
        if line := scan.line_of(text):
            printout.add("outcome", text, line)
    if line := scan.line_of(_DEFAULT_AREA):
        printout.add("default_area", "selected", line)
    if clash := _clash(printout, scan):
        raise not_understood(source, scan.last, f"it has both {clash}")
    if lack := _lack(printout, scan):
        raise not_understood(source, scan.last, f"it is cut off or incomplete: {lack}")
    return printout


def _header_extras(source: Source, span: range) -> list[int]:
    odd = [n for n in span if source.lines[n - 1] not in _HEADER]
    known = {squeezed(line) for line in _HEADER} if odd else set()
    texts = ((n, squeezed(source.lines[n - 1]).lstrip("01+").strip("*")) for n in odd)
    return [number for number, text in texts if text not in known]


def _read_titles(source: Source, span: range, printout: Printout) -> None:
    numbers = [n for n in span if len(span) == 3 or source.lines[n - 1].strip()]
    if len(numbers) > 3:
        raise not_understood(source, span.start, "there are more than three titles")
    indent = source.lines[span.stop - 1].lstrip("\f").index("*")  # carriage control, or a margin
    for title, number in enumerate(numbers, 1):
        text = source.lines[number - 1].lstrip("\f")
        text = text[indent:] if not text[1:indent].strip() and text[:1] in " 01+" else text
        if text.strip():
            printout.add(f"deck.titles.{title}", text.rstrip(), number)


def _clash(printout: Printout, scan: Scan) -> str | None:
    values = printout.values
    given, areas = "deck.bolts.1.flexibility_a" in values, "deck.bolts.1.shear_area_a" in values
    if given and (areas or "deck.bolts.1.modulus" in values):
        return "given flexibilities and the data for calculating them"
    if scan.line_of(COMPLETED) and scan.line_of(TERMINATED):
        return "a solution and no solution"
    return None


def _lack(printout: Printout, scan: Scan) -> str | None:
    """What a whole listing of this joint would have, and this one does not."""
    values, numbers = printout.values, _message_numbers(printout)
    solved = bool(scan.line_of(COMPLETED))
    if lack := _scanner().missing(scan, ECHO + RESULTS if solved else ECHO):
        return lack
    if "outcome" not in values:
        return "no last line says whether a solution was obtained"
    if not solved and max(numbers, default=0) < FIRST_ERROR:
        return "there is no solution, and no error that we recognise"
    count, tension = values["count"].value, solved and values["deck.load"].value > 0
    for line, rows in scan.rows.items():
        if line.is_row and rows != count - ("pitches" in line.fields[-1][0]):
            return f"{rows} rows of {name_of(line.fields[-1][0])} for {count:g} bolts"
    due = ["deck.bolts.1.diameter" + ("" if "deck.bolts.1.flexibility_a" in values else "@2")]
    if "deck.bolts.1.modulus" in values and "default_area" not in values:
        due.append("deck.bolts.1.shear_area_a")
    if count > 1:
        due += ["deck.pitches.1.length"] + ["pitches.1.effective_width_a"] * tension
    for side in "ac":
        if values[f"deck.plate_{side}.length"].value > 0:
            due += [f"deck.plate_{side}.width"] + [f"effective_width_{side}"] * tension
    return next((f"no value for {name_of(key)}" for key in due if key not in values), None)


def _message_numbers(printout: Printout) -> list[int]:
    return sorted(int(key[9:]) for key in printout.values if key.startswith("messages."))


def deck_of(printout: Printout) -> LapDeck | AbandonedDeck:
    """The deck that the listing echoes."""
    values = printout.values
    texts = ("titles.1", "titles.2", "titles.3", "force_unit", "length_unit")
    *titles, force, length = (getattr(values.get(f"deck.{t}"), "text", "") for t in texts)
    if "deck.load" not in values:
        error = next(n for n in _message_numbers(printout) if n in ERRORS_WITHOUT_ECHO)
        return AbandonedDeck(tuple(titles), error)
    tree = unflatten(echoed_inputs(printout))
    bolt: Any = Bolt if "modulus" in tree["bolts"]["1"] else KnownBolt
    return LapDeck(
        tree["load"],
        LapPlate(**tree["plate_a"]),
        LapPlate(**tree["plate_c"]),
        tuple(Pitch(**pitch) for pitch in tree.get("pitches", {}).values()),
        tuple(bolt(**fields) for fields in tree["bolts"].values()),
        tuple(titles),
        force,
        length,
    )


def echoed_inputs(printout: Printout) -> dict[str, float]:
    return {
        key[5:].partition("@")[0]: printed.value
        for key, printed in printout.values.items()
        if key.startswith("deck.") and printed.descriptor != "A"
    }


def result_of(printout: Printout) -> LapResult:
    messages = [
        Message(number, int(bolt))
        for number in _message_numbers(printout)
        for bolt in re.findall(r"\d+", printout.values[f"messages.{number}"].text) or ["0"]
    ]
    tree = unflatten(printout.numbers())
    totals = "stiffness", "flexibility", "extension", "effective_width_a", "effective_width_c"
    return LapResult(
        deck_of(printout),
        tuple(message for message in messages if message.number < FIRST_ERROR),
        tuple(message for message in messages if message.number >= FIRST_ERROR),
        bolts=tuple(BoltResult(**bolt) for bolt in tree.get("bolts", {}).values()),
        pitches=tuple(PitchResult(**pitch) for pitch in tree.get("pitches", {}).values()),
        **{name: tree[name] for name in totals if name in tree},
    )
