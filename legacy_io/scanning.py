"""Reading a listing by the layout that writes it.

Spacing, letter case and carriage control do not matter. A line that fits no template is handed back
to the caller, and never dropped.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

from legacy_io.layout import Section, parse_template
from legacy_io.marks import is_listing, opens_a_run
from legacy_io.names import name_of
from legacy_io.printout import Printed, Printout, printed_number
from legacy_io.source import InputError, Source, plain, quoted

MAX_LOOSE = 20_000  # lines of one run that fit no template, such as a job's log

_EXPONENT = r"[ED]?[+-]\d++|[ED]\d++|[ED] \d\d"  # IBM prints a blank for the plus
_NUMBER = rf"(?<![\d.])[+-]?(?:(?:\d++\.?\d*+|\.\d++)(?:{_EXPONENT})?|NaN|Inf\w*)(?!\S)"
_VALUE = re.compile(r"(?<![\w.])(?:\d*\.\d+(?![.\d])|\d+\.(?!\S)|\d+[ED][+-]\d)|=\s*[+-]?\d+(?!\S)")
PAGE_HEADING = re.compile(r"\bpage\W*(?:no\W*)?\d", re.IGNORECASE)
_RULE = re.compile(r"[01+]?[\s*=_-]*")
_QUOTES = re.compile("[`\u2018\u2019]")
_LONGEST_LINE = 400
_NEARLY = 0.7  # the likeness at which a misspelt heading is taken for the one that is due


@dataclass(frozen=True, eq=False)
class _Line:
    """A template, ready for matching."""

    section: Section
    text: str
    words: str
    pattern: re.Pattern[str]
    fields: tuple[tuple[str, str], ...]  # key and descriptor
    has_numbers: bool
    is_row: bool


class _Step(NamedTuple):
    at: int
    row: int
    values: dict[str, Printed]
    misspelt: bool = False


class Scan(NamedTuple):
    rows: dict[_Line, int]  # how often each template was found
    loose: list[int]  # the numbers of the lines that fit none
    last: int  # the last line that did
    places: dict[str, int]  # the last line with a template's words

    def line_of(self, text: str) -> int:
        """Where a template with just these words was found, or 0."""
        return self.places.get(squeezed(text), 0)


@lru_cache(maxsize=256)
def squeezed(text: str) -> str:
    return _QUOTES.sub("'", "".join(text.split())).casefold()


class Scanner:
    """`misspelt` takes a heading that is nearly right, for a layout known only from a poor scan."""

    def __init__(self, layout: Sequence[Section], misspelt: bool = False) -> None:
        self._misspelt = misspelt
        seen: Counter[str] = Counter()
        self._lines = [
            _compile(section, template, seen)
            for section in layout
            for template in section.lines
            if not _RULE.fullmatch(template)
        ]
        self._step = lru_cache(maxsize=2048)(self._find)  # an archive repeats most of its lines
        self._following = cache(self._candidates)

    def scan(self, source: Source, span: range, printout: Printout) -> Scan:
        """Read the lines numbered in `span` into the printout."""
        index, row, last = -1, 0, span.start - 1
        rows: dict[int, int] = {}
        places: dict[int, int] = {}
        loose = []
        for number in span:
            text = source.lines[number - 1]
            step = self._step(index, row, text) if text else False
            if step is True:
                loose.append(number)
                if len(loose) > MAX_LOOSE:
                    cause = f"more lines than the limit of {MAX_LOOSE:,} fit no layout that we know"
                    raise not_understood(source, loose[0], f"from here on, {cause}")
            elif step:
                index, row, last = step.at, step.row, number
                rows[index], places[index] = row, number
                for key, printed in step.values.items():
                    printout.values[key], printout.lines[key] = printed, number
                if step.misspelt:
                    printout.notes.append(f"line {number} is worded otherwise: {quoted(text)}")
        lines = self._lines
        return Scan(
            {lines[at]: count for at, count in rows.items()},
            loose,
            last,
            {lines[at].words: number for at, number in places.items()},
        )

    def missing(self, scan: Scan, required: Sequence[Section]) -> str | None:
        """What a section lacks, if it was begun or must be there. Headings say what columns are."""
        due = {line.section for line in scan.rows} | {s for s in required if s.when is None}
        absent = [line for line in self._lines if line.section in due and line not in scan.rows]
        for line in absent:
            keys = [key for key, _ in line.fields if not key.startswith("unit")]
            if line.has_numbers:
                return f"no value for {name_of(keys[-1])}"
            if line.words and not keys:
                return f"no line reads '{' '.join(line.text.split())}'"
        return None

    def _find(self, index: int, row: int, text: str) -> _Step | bool:
        """What follows template `index`; else whether the line holds anything."""
        if len(text) > _LONGEST_LINE:
            return bool(text.strip())
        text = plain(text)
        ruled = _RULE.fullmatch(text)
        for attempt in (text, text[1:]) if text[0] in "01+" else (text,):
            for at in self._following(index, not ruled):
                number = row + 1 if at == index else 1
                values = _values(self._lines[at], attempt, number)
                if values is not None:
                    return _Step(at, number, values)
        return not ruled and ((self._misspelt and self._find_misspelt(index, text)) or True)

    def _candidates(self, index: int, headings: bool) -> list[int]:
        """Words may lead further on; bare values only follow their own heading."""
        lines = self._lines
        found = [index] if index >= 0 and lines[index].is_row else []
        adjacent = index >= 0 and not lines[index].has_numbers
        for at in range(index + 1, len(lines)):
            adjacent = adjacent and lines[at].section is lines[index].section
            if lines[at].words and not lines[at].is_row:
                # Not into the middle of a heading: a wrapped message may start with its word.
                inside = lines[at - 1].section is lines[at].section and at > index + 1
                found += [at] if headings and (lines[at].has_numbers or not inside) else []
            elif adjacent and (lines[at].has_numbers or (headings and at == index + 1)):
                found.append(at)
            adjacent = adjacent and not lines[at].has_numbers
        return found

    def _find_misspelt(self, index: int, text: str) -> _Step | None:
        from difflib import SequenceMatcher

        label, equals, rest = re.sub(r"^[01+]\s*(?=[A-Za-z])", "", text).partition("=")
        words, likeness = squeezed(label), {}
        for at in self._due(index):
            line = self._lines[at]
            wanted = line.words.partition("=")[0]
            cut_short = wanted.startswith(words)
            if _digits(words) == _digits(wanted) and not cut_short and not _moved(label, line.text):
                likeness[at] = SequenceMatcher(None, words, wanted).ratio()
        for at in sorted(likeness, key=lambda at: -likeness[at])[:1]:
            line = self._lines[at]
            values = _values(line, line.words.partition("=")[0] + equals + rest, 1)
            if likeness[at] >= _NEARLY and values is not None:
                return _Step(at, 1, values, misspelt=True)
        return None

    def _due(self, index: int) -> list[int]:
        """The next template, and the first of each section that could come next."""
        due = []
        for at in range(index + 1, len(self._lines)):
            section = self._lines[at].section
            if at == index + 1 or section is not self._lines[at - 1].section:
                due.append(at)
                if section.when is None:
                    break
        return due


def _moved(heading: str, wanted: str) -> bool:
    """Whether columns may have changed places, or one has come or gone."""
    found, due = heading.upper().split(), wanted.upper().split()
    if len(found) != len(due):
        return True
    return any(word != right and word in due for word, right in zip(found, due, strict=True))


def _digits(text: str) -> list[str]:
    return re.findall("[1-9]", text)  # 0 and O are confused too often to count


def _compile(section: Section, template: str, seen: Counter[str]) -> _Line:
    pieces = parse_template(re.sub("^1 ", "", template))
    pattern, words = r"\s*", ""
    fields: list[tuple[str, str]] = []
    for literal, path, descriptor in pieces:
        text = squeezed(literal)
        words += text
        pattern += "".join(
            ("['`\u2018\u2019]" if c == "'" else re.escape(c)) + r"\s*" for c in text
        )
        if not path or (descriptor[0] == "A" and fields and fields[-1][1] == "A"):
            continue  # a line of units is read as one text
        seen[path] += 1
        key = path if seen[path] == 1 or path[0] == "#" else f"{path}@{seen[path]}"
        fields.append((key, "A" if descriptor[0] == "A" else descriptor))
        pattern += _field_pattern(descriptor, bare=not words)
    has_numbers = any(descriptor != "A" for _, descriptor in fields)
    is_row = any("#" in key for key, _ in fields)
    compiled = re.compile(pattern, re.IGNORECASE)
    label = pieces[0][0].partition("=")[0]
    return _Line(section, label, words, compiled, tuple(fields), has_numbers, is_row)


def _field_pattern(descriptor: str, bare: bool) -> str:
    """Any spelling of a number. Full F fields run together, and are parted by their decimals."""
    if descriptor[0] == "A":
        return rf"(?!.*(?:\.\d|{PAGE_HEADING.pattern}))(.*)" if bare else "(.*)"
    width, _, decimals = descriptor[1:].partition(".")
    full = {"F": rf"-?\d*+\.\d{{{decimals}}}|", "I": r"-?\d++|"}.get(descriptor[0], "")
    return rf"({_NUMBER}|{full}\*{{{width}}}|\*++)\s*+"


def _values(line: _Line, text: str, row: int) -> dict[str, Printed] | None:
    match = line.pattern.fullmatch(text)
    if match is None:
        return None
    values: dict[str, Printed] = {}
    for (key, descriptor), found in zip(line.fields, match.groups(), strict=True):
        if descriptor == "A":
            values |= {key: Printed(" ".join(found.split()))} if found.strip() else {}
            continue
        printed = printed_number(found, descriptor)
        if key[0] != "#":
            values[key.replace("#", str(row))] = printed
        elif printed.value != row + int(key[1:] or 0) and not (printed.overflowed and row > 999):
            return None
    return values


def judge_loose(source: Source, loose: Sequence[int], body: range, printout: Printout) -> None:
    """Refuse lines that may hold values. Plain text, such as a page heading, gets a note."""
    for number in loose:
        text = source.lines[number - 1][:_LONGEST_LINE]
        values = len(_VALUE.findall(text))
        if not re.search("[A-Za-z]", text) or values > (0 if number in body else 2):
            raise not_understood(source, number, "this line fits no layout that we know")
        if number > body.stop and (is_listing(text) or opens_a_run(text)):
            raise not_understood(source, number, "this is part of a run that is cut off")
    if loose:
        first = quoted(source.lines[loose[0] - 1].strip())
        more = f", and {len(loose) - 1} more" if len(loose) > 1 else ""
        printout.notes.append(f"text that was not compared: line {loose[0]}, {first}{more}")


def not_understood(source: Source, line: int, cause: str) -> InputError:
    return source.error(line, f"listing not understood: {cause}")
