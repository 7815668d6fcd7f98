"""The words by which a listing is known, even a damaged one."""

import re

_MARKS = (
    r"ESDUpac\s+(?:Number|Title|Version):|Computation\s+(?:completed|terminated),"
    r"|(?:DOUBLER|SPLICE\s+JOINT)\s+ANS\b|CONFIGURATION\s+NO\.\s*=|MATERIAL\s+PROPERTIES\s+OF\s+PLATE"
)
_OPENINGS = ("ESDU International plc", "DOUBLER INPUT", "SPLICE INPUT", "CONFIGURATION NO.=")


def opens_a_run(line: str) -> bool:
    """Whether a line could be the first of a run, cut short."""
    text = line.lstrip("01+").strip()
    return bool(text) and any(opening.startswith(text) for opening in _OPENINGS)


def is_listing(text: str) -> bool:
    return re.search(_MARKS, text) is not None
