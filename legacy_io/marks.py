"""The words by which a listing is known, even a damaged one."""

import re

_MARKS = (
    r"ESDUpac\s+(?:Number|Title|Version):|Computation\s+(?:completed|terminated),"
    r"|(?:DOUBLER|SPLICE\s+JOINT)\s+ANS\b|CONFIGURATION\s+NO\.\s*=|MATERIAL\s+PROPERTIES\s+OF\s+PLATE"
)


def is_listing(text: str) -> bool:
    return re.search(_MARKS, text) is not None
