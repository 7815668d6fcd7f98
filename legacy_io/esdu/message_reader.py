"""Finding A9812's messages by number or by text, since the frame round them is not published."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate

from legacy_io.esdu.messages import CATALOGUE
from legacy_io.printout import Printout
from legacy_io.scanning import not_understood
from legacy_io.source import Source

PRINTED = "printed"  # the value of a message that names no bolt

_HEADING = re.compile(r"\b(?:warning|error)(?![a-z])", re.IGNORECASE)
_NUMBERED = re.compile(
    r"(?:warning|error|message)\W*(?:message\W*)?(?:no|number)?\W*(\d{3})\b"
    r"|^\W*[WE]?([123][0-3]\d)(?!\.?\d)",
    re.IGNORECASE,
)
_REMARK = "thischeckisonlyperformedifl[ac]0"  # Table 2.2's, which the program may have printed


@cache
def _texts() -> re.Pattern[str]:
    """Every message, as letters and digits alone. A group holds the bolt."""
    patterns = [_REMARK]
    for number, text in CATALOGUE.items():
        letters = _letters(text.format(i="ZIZ", j="ZJZ"))
        bolts = letters.replace("ziz", rf"(?P<b{number}>\d\d?|i)", 1)
        bolts = re.sub("z[ij]z", r"(?:\\d\\d?|i1?)", bolts)
        patterns.append(f"(?P<m{number}>{bolts})")
    return re.compile("|".join(patterns))


def _letters(text: str) -> str:
    return re.sub("[^a-z0-9]", "", text.lower())


def take_messages(source: Source, loose: Sequence[int], printout: Printout) -> list[int]:
    """Add the messages in these lines to the printout, and return the lines that are left."""
    if not loose:
        return []
    lines = {n: re.sub(r"^[01+](?=\s*[A-Za-z*])", "", source.lines[n - 1]) for n in loose}
    found: dict[int, set[int]] = {}
    used: set[int] = set()
    places: dict[int, int] = {}
    texts = list(_by_text(lines))
    for number, bolt, span in texts:
        used.update(span)
        if number:
            found.setdefault(number, set()).update([bolt] if bolt else [])
            places.setdefault(number, span[0])
    unnumbered = []
    for line, text in lines.items():
        if match := _NUMBERED.search(text):
            number = int(match[1] or match[2])
            found.setdefault(number, set())
            places.setdefault(number, line)
            used.add(line)
        elif _HEADING.search(text):
            unnumbered.append(line)
    if len(unnumbered) > len(texts):
        raise not_understood(source, unnumbered[-1], "this message is not one that we recognise")
    for number, bolts in sorted(found.items()):
        text = "bolt " + ", ".join(map(str, sorted(bolts))) if bolts else PRINTED
        printout.add(f"messages.{number}", text, places[number])
    return [line for line in loose if line not in used and line not in unnumbered]


def _by_text(lines: dict[int, str]) -> Iterator[tuple[int, int, list[int]]]:
    """Each message's number, bolt and lines, however it is wrapped."""
    numbers, letters = list(lines), [_letters(text) for text in lines.values()]
    ends = list(accumulate(map(len, letters)))
    for match in _texts().finditer("".join(letters)):
        number = int((match.lastgroup or "m0")[1:])
        bolt = match.groupdict().get(f"b{number}") or ""
        first, last = bisect_right(ends, match.start()), bisect_right(ends, match.end() - 1)
        yield number, int(bolt) if bolt.isdigit() else 0, numbers[first : last + 1]
