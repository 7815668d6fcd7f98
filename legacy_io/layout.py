"""The description of a listing, and the writer that follows it.

A layout is a sequence of sections, and a section a sequence of line templates. In a template,
`{path:G13.4}` is a value under a Fortran edit descriptor. A line with `#` in a path is a table row:
it repeats with `#` counting from 1, and `{#+1:I3}` prints the next number.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import Any

from legacy_io.fortran.write import edit, editor

Values = Mapping[str, float | str]
_Fields = list[tuple[str, Callable[[Any], str], str]]  # path, editor and the text that follows


class Section:
    """Lines that are printed together, if the path `when` has a value (or always)."""

    def __init__(self, *lines: str, when: str | None = None) -> None:
        self.lines = lines
        self.when = when


@cache
def parse_template(template: str) -> tuple[tuple[str, str, str], ...]:
    """A template as (literal text, path, descriptor) pieces; the last has only text."""
    literal, *rest = template.split("{")
    pieces = []
    for part in rest:
        field, _, following = part.partition("}")
        path, _, descriptor = field.partition(":")
        pieces.append((literal, path, descriptor))
        literal = following
    return (*pieces, (literal, "", ""))


def write_lines(layout: Sequence[Section], values: Values) -> Iterator[str]:
    """The lines of every section that applies."""
    for section in layout:
        if section.when is None or section.when in values:
            for template in section.lines:
                if "{" not in template:
                    yield template
                elif ".#" not in template:
                    yield _fill(*_prepared(template, 0), values)
                else:
                    yield from _table(template, values)


def _table(template: str, values: Values) -> Iterator[str]:
    row_path = next(path for _, path, _ in parse_template(template) if ".#" in path)
    row = 1
    while row_path.replace("#", str(row)) in values:
        yield _fill(*_prepared(template, row), values)
        row += 1


@lru_cache(maxsize=1024)
def _prepared(template: str, row: int) -> tuple[str, _Fields]:
    """The text before the first value, and the values. The row's number is already in place."""
    texts, fields = [""], []
    for literal, path, descriptor in parse_template(template):
        texts[-1] += literal
        if path.startswith("#"):
            texts[-1] += edit(descriptor, row + int(path[1:] or 0))
        elif path:
            fields.append((path.replace("#", str(row)), editor(descriptor)))
            texts.append("")
    return texts[0], [(*field, text) for field, text in zip(fields, texts[1:], strict=True)]


def _fill(text: str, fields: _Fields, values: Values) -> str:
    for path, edited, following in fields:
        text += edited(values[path]) + following
    return text
