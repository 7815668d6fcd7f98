"""AFFDL-TR-67-184: doublers and splices by hand.

The base, S, carries the load before the first row. The fasteners pass load to the other member, D,
which is called the doubler in a splice too. A sandwich's two outer plates count as one member.
"""

from a9812.classical.affdl.diffusion import wide_base
from a9812.classical.affdl.elementary import doubler, reversed_splice, splice
from a9812.classical.affdl.grouping import grouped_rows
from a9812.classical.affdl.peel import bonded_splice

__all__ = ["bonded_splice", "doubler", "grouped_rows", "reversed_splice", "splice", "wide_base"]
