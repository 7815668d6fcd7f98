"""TOML input files: reading one into a record, with the line of any fault, and writing one."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import MISSING, fields, is_dataclass
from difflib import get_close_matches
from math import isfinite
from typing import Any, TypeVar, get_args, get_type_hints

from legacy_io.fortran.numbers import shortest
from legacy_io.paths import flatten
from legacy_io.source import InputError, Source, plain, printable, quoted

Record = TypeVar("Record")

_STRING = r'"(?:[^"\\]|\\.)*"|\'[^\']*\''
_TYPE_WORDS = {
    "float": "a number",
    "int": "a whole number",
    "str": "text in quotes",
    "bool": "true or false",
    "array": "a list",
    "object": "a table",
}


class BadKeyError(InputError):
    """A fault in a record, at a path whose items count from 1."""

    def __init__(self, path: str, cause: str) -> None:
        super().__init__(f"{path}: {cause}" if path else cause)
        self.path = path


def parse_toml(source: Source) -> dict[str, Any]:
    """Look-alike blanks, minus signs and quotes are mended, except inside text."""
    lines = [re.sub(f"{_STRING}|[^\"']+", _mended, line) for line in source.lines]
    try:
        return tomllib.loads("\n".join(lines))
    except RecursionError:
        raise source.error(0, "its lists are nested too deeply") from None
    except ValueError as fault:
        place = re.search(r" \(at (?:line (\d+), column (\d+)|end of document)\)", str(fault))
        line, column = (int(place[1]), int(place[2])) if place and place[1] else (len(lines), 1)
        cause = f"not valid TOML: {str(fault)[: place.start() if place else 200]}"
        if re.search(r"=\s*[+-]?\d+,\d", lines[line - 1]):
            cause += "; write a point, not a decimal comma, and put a list in [ ]"
        elif re.search(r"(?<![\w.])(\.\d|\d+\.(?!\d))", lines[line - 1]):
            cause += "; a point needs a digit on each side, as in 0.5 and 5.0"
        raise source.error(line, cause, (column - 1, column)) from None


def _mended(part: re.Match[str]) -> str:
    text = part[0]
    return text if text[0] in "\"'" else re.sub("[\u201c\u201d\u201e]", '"', plain(text))


def read_record(source: Source, kind: type[Record], check: Callable[[Record], object]) -> Record:
    """`check` raises `BadKeyError` for a record that cannot be solved."""
    import msgspec

    content = {key: value for key, value in parse_toml(source).items() if key != "kind"}
    try:
        _refuse_unknown_keys(content, kind, "")
        try:
            record = msgspec.convert(content, kind)
        except msgspec.ValidationError as fault:
            raise _translated(str(fault)) from None
        check(record)
    except BadKeyError as fault:
        raise source.error(line_of(source, fault.path), printable(str(fault))) from None
    return record


def require_finite_keys(record: object) -> None:
    for path, value in flatten(record).items():
        if isinstance(value, float) and not isfinite(value):
            raise BadKeyError(path, f"expected a finite number, found {value}")


def suggestion(word: str, choices: Any) -> str:
    near = get_close_matches(word.lower(), list(choices), 1, 0.6)
    return f"did you mean '{near[0]}'?" if near else f"the choices are {', '.join(choices)}"


def require_choice(path: str, word: str, choices: Any) -> None:
    if word not in choices:
        raise BadKeyError(path, f"{quoted(word)} is not known; {suggestion(word, choices)}")


def _refuse_unknown_keys(content: Any, hint: Any, prefix: str) -> None:
    kind = next(_records_in(hint), None)
    if kind and isinstance(content, list):
        for number, item in enumerate(content, 1):
            if isinstance(item, dict):
                _refuse_unknown_keys(item, kind, f"{prefix}{number}.")
    elif kind and isinstance(content, dict):
        hints = get_type_hints(kind)
        for key, value in content.items():
            if key not in hints:
                raise BadKeyError(prefix + key[:60], f"unknown key; {suggestion(key, hints)}")
            _refuse_unknown_keys(value, hints[key], f"{prefix}{key}.")


def _records_in(hint: Any) -> Iterator[type]:
    if isinstance(hint, type) and is_dataclass(hint):
        yield hint
    for part in get_args(hint):
        yield from _records_in(part)


def _translated(message: str) -> BadKeyError:
    """msgspec's message in plain words, with items counted from 1."""
    cause, _, place = message.partition(" - at `$")
    path = re.sub(r"\[(\d+)\]", lambda item: f".{int(item[1]) + 1}", place).strip(".`")
    if missing := re.fullmatch(r"Object missing required field `(\w+)`", cause):
        return BadKeyError(f"{path}.{missing[1]}".lstrip("."), "this key is needed")

    def words(types: re.Match[str]) -> str:
        return " or ".join(_TYPE_WORDS.get(t, t) for t in types[1].split(" | ") if t != "null")

    cause = re.sub("`([^`]*)`", words, cause).replace(", got", ", found")
    return BadKeyError(path, cause[0].lower() + cause[1:])


def line_of(source: Source, path: str) -> int:
    """The line that sets the most of a path, or 0."""
    best, table, seen = (0, 0), "", dict[str, int]()
    for number, line in enumerate(source.lines, 1):
        found = ""
        if header := re.match(r"\s*\[(\[?)\s*([A-Za-z_][\w.]*)\s*\]", line):
            parent, dot, rest = header[2].partition(".")
            name = f"{parent}.{seen[parent]}.{rest}" if dot and parent in seen else header[2]
            if header[1]:
                seen[name] = seen.get(name, 0) + 1
                name += f".{seen[name]}"
            found = table = name + "."
        elif key := re.match(r"\s*([\w.-]+)\s*=", line):
            found = f"{table}{key[1]}."
        if f"{path}.".startswith(found) and len(found) > best[0]:
            best = len(found), number
    return best[1]


def toml_text(kind: str, record: Any) -> str:
    """A file that reads back as this record. Keys that have their default are left out."""
    lines, tables = [f'kind = "{kind}"'], []
    for name, value in _given(record):
        items = value if isinstance(value, tuple | list) else [value]
        if items and all(map(is_dataclass, items)):
            for item in items:
                tables += ["", f"[[{name}]]" if items is value else f"[{name}]"]
                tables += [f"{key} = {_value(part)}" for key, part in _given(item)]
        else:
            lines.append(f"{name} = {_value(value)}")
    return "\n".join(lines + tables) + "\n"


def _given(record: Any) -> list[tuple[str, Any]]:
    values = ((field, getattr(record, field.name)) for field in fields(record))
    return [(f.name, value) for f, value in values if f.default is MISSING or value != f.default]


def _value(value: Any) -> str:
    if isinstance(value, str | bool | int):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if is_dataclass(value):
        return "{ " + ", ".join(f"{key} = {_value(part)}" for key, part in _given(value)) + " }"
    if isinstance(value, tuple | list):
        if any(map(is_dataclass, value)):
            return "[\n" + "".join(f"  {_value(item)},\n" for item in value) + "]"
        return f"[{', '.join(map(_value, value))}]"
    return shortest(value).lower()
