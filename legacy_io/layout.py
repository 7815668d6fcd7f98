"""The description of a listing, and the writer that follows it.

A layout is a sequence of sections, and a section a sequence of line templates. In a template,
`{path:G13.4}` is a value under a Fortran edit descriptor. A line with `#` in a path is a table row:
it repeats with `#` counting from 1, and `{#+1:I3}` prints the next number.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from legacy_io.fortran.write import edit

Values = Mapping[str, float | str]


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
                yield from _expand(template, values)


def _expand(template: str, values: Values) -> Iterator[str]:
    pieces = parse_template(template)
    row_path = next((path for _, path, _ in pieces if ".#" in path), None)
    if row_path is None:
        yield _fill(pieces, values, 0)
        return
    row = 1
    while row_path.replace("#", str(row)) in values:
        yield _fill(pieces, values, row)
        row += 1


def _fill(pieces: Sequence[tuple[str, str, str]], values: Values, row: int) -> str:
    text = ""
    for literal, path, descriptor in pieces:
        text += literal
        if path.startswith("#"):
            text += edit(descriptor, row + int(path[1:] or 0))
        elif path:
            text += edit(descriptor, values[path.replace("#", str(row))])
    return text
