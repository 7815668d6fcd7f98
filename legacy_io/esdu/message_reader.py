"""Finding A9812's messages by number or by text, since the frame round them is not published."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate, count, pairwise, takewhile
from typing import NamedTuple

from legacy_io.esdu.messages import CATALOGUE, names_a_bolt
from legacy_io.printout import Printout
from legacy_io.scanning import PAGE_HEADING, not_understood
from legacy_io.source import Source, quoted

PRINTED = "printed"  # the value of a message that names no bolt

_HEADING = re.compile(r"\b(?:warning|error)(?![a-z])", re.IGNORECASE)
_NUMBERED = re.compile(
    r"(?:warning|error|message)\W*+(?:message\W*+)?(?:no|number)?\W*+(\d{3})\b"
    r"|^\W*[WE]?([123][0-3]\d)(?!\.?\d)",
    re.IGNORECASE,
)
_FRAME = re.compile(r"(?:[\W_]|warning|error|fatal|message|input|data)*", re.IGNORECASE)
_CONTROL = re.compile(r"^[01+](?=\s*[A-Za-z*]|\s+\d{3}\b)")
_BOLT = re.compile(r"\bbolts?\W*+(?:no|number)?\W*+(\d\d?)\b", re.IGNORECASE)
_DECIMAL = re.compile(r"(?<!\d)\d*\.\d+")
_REMARK = "thischeckisonlyperformedifl[ac]0"  # Table 2.2's, which the program may have printed


class _Found(NamedTuple):
    number: int  # 0 for the table's remark
    bolt: int
    lines: list[int]


@cache
def _texts() -> re.Pattern[str]:
    """Every message, as letters and digits alone. Groups hold the bolts."""
    patterns = [_REMARK]
    for number, text in CATALOGUE.items():
        letters = _letters(text.format(i="ZIZ", j="ZJZ"))
        for mark, name, symbol in ("ziz", f"i{number}", "i"), ("zjz", f"j{number}", "i1"):
            letters = letters.replace(mark, rf"(?P<{name}>\d\d?|{symbol})", 1)
            letters = letters.replace(mark, f"(?P={name})")
        patterns.append(f"(?P<m{number}>{letters})")
    return re.compile("|".join(patterns))


def _letters(text: str) -> str:
    return re.sub("[^a-z0-9]", "", text.lower())


def take_messages(source: Source, loose: Sequence[int], printout: Printout) -> list[int]:
    """Add the messages in these lines to the printout, and return the lines that are left."""
    if not loose:
        return []
    raw = {n: source.lines[n - 1] for n in loose if not PAGE_HEADING.search(source.lines[n - 1])}
    lines = {n: _CONTROL.sub("", text) for n, text in raw.items()}
    found = list(_by_text(source, raw))
    if lines != raw:  # a first 0 or 1 is carriage control, or a word of a wrapped message
        found = max(found, list(_by_text(source, lines)), key=len)
    found += _by_number(source, lines, found, printout)
    used = {line for message in found for line in message.lines}
    for following, line in pairwise([0, *reversed(lines)]):
        if line not in used and _HEADING.search(lines[line]):
            if following not in used or not _FRAME.fullmatch(lines[line]):
                raise not_understood(source, line, "this message is not one that we recognise")
            used.add(line)
    for number in sorted({message.number for message in found} - {0}):
        same = [message for message in found if message.number == number]
        bolts = sorted({message.bolt for message in same} - {0})
        text = "bolt " + ", ".join(map(str, bolts)) if bolts else PRINTED
        printout.add(f"messages.{number}", text, same[0].lines[0])
    return [line for line in loose if line not in used]


def _by_text(source: Source, lines: dict[int, str]) -> Iterator[_Found]:
    """The messages whose words are all there, however they are wrapped."""
    numbers, letters = list(lines), [_letters(text) for text in lines.values()]
    ends = list(accumulate(map(len, letters)))
    for match in _texts().finditer("".join(letters)):
        number, groups = int((match.lastgroup or "m0")[1:]), match.re.groupindex
        i, j = (match[name] if name in groups else "" for name in (f"i{number}", f"j{number}"))
        first, last = bisect_right(ends, match.start()), bisect_right(ends, match.end() - 1)
        if i.isdigit() and j.isdigit() and int(j) != int(i) + 1:
            raise not_understood(source, numbers[first], f"bolts {i} and {j} are not adjacent")
        yield _Found(number, int(i) if i.isdigit() else 0, numbers[first : last + 1])


def _by_number(
    source: Source, lines: dict[int, str], texts: Sequence[_Found], printout: Printout
) -> list[_Found]:
    """Each numbered line, with any words under it that are not the table's."""
    heads = {n: int(m[1] or m[2]) for n, text in lines.items() if (m := _NUMBERED.search(text))}
    taken = {line for message in texts for line in message.lines} | heads.keys()
    worded, seen, found = Counter(message.number for message in texts), Counter[int](), []
    for line, number in heads.items():
        seen[number] += 1
        if number not in CATALOGUE:
            raise not_understood(source, line, f"A9812 has no message {number}")
        if seen[number] > worded[number] > 0:
            raise not_understood(source, line, f"the text of a message {number} is missing")
        if worded[number]:
            found.append(_Found(number, 0, [line]))
            continue
        under = list(takewhile(lambda n: n in lines and n not in taken, count(line + 1)))
        if under and all(_is_part(lines[n], number) for n in under):
            raise not_understood(source, under[-1], f"the text of message {number} is incomplete")
        odd = next((n for n in under if not _may_reword(lines[n], number)), None)
        under = under[: under.index(odd)] if odd else under
        words = " ".join(lines[n] for n in [line, *under])
        if under or len(_letters(words)) > len("warningmessagenumber101"):
            printout.notes.append(f"line {line}: only the number was compared of {quoted(words)}")
        bolt = _BOLT.search(words) if names_a_bolt(number) else None
        found.append(_Found(number, int(bolt[1]) if bolt else 0, [line, *under]))
    return found


def _is_part(line: str, number: int) -> bool:
    part, whole = (
        re.sub(r"\d", "", _letters(t)) for t in (line, CATALOGUE[number].format(i=0, j=0))
    )
    return part in whole


def _may_reword(line: str, number: int) -> bool:
    """Whether a line holds no value and starts no other message."""
    known = _DECIMAL.findall(CATALOGUE[number])
    return "=" not in line and not _HEADING.search(line) and {*_DECIMAL.findall(line)} <= {*known}
