"""Numbers as Fortran spells them."""

from __future__ import annotations

import math
import re

_NUMBER = re.compile(
    r"([+-]?(?:\d++\.?\d*+|\.\d++))(?:[eEdDqQ]([+-]?\d++)|([+-]\d++))?", flags=re.ASCII
)


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def parse_number(text: str) -> float | None:
    """The value of a real constant; None if it is not one, or no double can hold it.

    >>> [parse_number(text) for text in ("1D3", "1.5+3", ".5", "O.29", "nan", "1E999")]
    [1000.0, 1500.0, 0.5, None, None, None]
    """
    match = _NUMBER.fullmatch(text)
    if match is None:
        return None
    value = float(f"{match[1]}e{match[2] or match[3] or 0}")
    lost = value == 0 and match[1].strip("+-.0")
    return None if lost or not math.isfinite(value) else value


def why_not_a_number(text: str) -> str:
    """The likely cause, to follow "found '...'"; empty where the text speaks for itself."""
    if is_number(text):
        return ", which is too large or too small to hold"
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        return ", which is not a finite number"
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):  # either cure alone could be 1000 times out
        return f"; write {text.replace(',', '')} or {text.replace(',', '.')}, whichever is meant"
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}([\s'\u2019_.,]\d{3})+([.,]\d*)?", text):
        return "; take out the thousands separators"
    if re.fullmatch(r"[+-]?\d*,\d+", text):
        return "; write a point, not a decimal comma"
    return ""


def shortest(value: float) -> str:
    """The shortest text that reads back as exactly this value.

    >>> shortest(200000.0), shortest(1e18), shortest(0.3)
    ('200000', '1E+18', '0.3')
    """
    return repr(float(value)).removesuffix(".0").upper()
