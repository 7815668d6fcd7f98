"""Fortran's F, E, G, I and A output editing.

Whether a zero goes before the point is the compiler's choice. A9812's has none; the 1968 listings,
which use only F, have one where it fits.
"""

from __future__ import annotations

import math


def format_f(value: float, width: int, decimals: int, zero: bool = False) -> str:
    """Fw.d.

    >>> format_f(9.57, 6, 0), format_f(-0.25, 6, 3), format_f(123456.0, 6, 0)
    ('   10.', ' -.250', '******')
    """
    if not math.isfinite(value):
        return "*" * width
    text = f"{abs(value):#.{decimals}f}"
    if decimals and not (zero and len(_sign(value) + text) <= width):
        text = text.removeprefix("0")
    return _fit(_sign(value) + text, width)


def format_e(value: float, width: int, digits: int) -> str:
    """Ew.d. An exponent of three digits takes the place of the letter.

    >>> format_e(200000.0, 10, 4), format_e(-1e100, 10, 4)
    (' .2000E+06', '-.1000+101')
    """
    if not math.isfinite(value):
        return "*" * width
    mantissa, power = f"{abs(value):.{digits - 1}e}".split("e")
    exponent = int(power) + 1 if value else 0
    tail = f"E{exponent:+03d}" if abs(exponent) < 100 else f"{exponent:+04d}"
    return _fit(f"{_sign(value)}.{mantissa.replace('.', '')}{tail}", width)


def format_g(value: float, width: int, digits: int) -> str:
    """Gw.d: F form and four blanks from 0.1 to 10**d, otherwise E form.

    The form is chosen by the standard's thresholds, 10**k * (1 - 0.5 * 10**-d), before rounding.

    >>> format_g(12.76, 10, 4), format_g(9.9995, 10, 4), format_g(0.015, 10, 4)
    (' 12.76    ', ' 10.00    ', ' .1500E-01')
    """
    decimals = _g_decimals(abs(value), digits)
    if decimals is None:
        return format_e(value, width, digits)
    text = format_f(value, width - 4, decimals)
    return "*" * width if "*" in text else text + "    "


def _g_decimals(size: float, digits: int) -> int | None:
    if size == 0:
        return digits - 1
    below = 1 - 0.5 / 10**digits
    if size >= 0.1 * below:
        for k in range(digits + 1):
            if size < 10**k * below:
                return digits - k
    return None


def format_i(value: int, width: int) -> str:
    """Iw."""
    return _fit(str(value), width)


def format_a(text: str, width: int) -> str:
    """A character variable of length `width`."""
    return text[:width].ljust(width)


def edit(descriptor: str, value: float | str) -> str:
    """A value under an edit descriptor such as `G13.4`."""
    letter = descriptor[0]
    width, _, digits = descriptor[1:].partition(".")
    if isinstance(value, str):
        return format_a(value, int(width))
    if letter == "I":
        return format_i(int(value), int(width))
    if letter == "F":
        return format_f(value, int(width), int(digits), zero=True)
    return format_g(value, int(width), int(digits))


def _sign(value: float) -> str:
    return "-" if value < 0 else ""


def _fit(text: str, width: int) -> str:
    return text.rjust(width) if len(text) <= width else "*" * width
