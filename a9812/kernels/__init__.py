"""Numerical loops: numbers and arrays in, numbers and arrays out.

Every kernel is plain Python that numba can compile, and gives the same bits either way. So a kernel
allocates nothing, indexes tables as `table[row][column]`, and uses only + - * / and `sqrt`.
"""

from collections.abc import MutableSequence, Sequence
from typing import TypeAlias

Vector: TypeAlias = MutableSequence[float]
Table: TypeAlias = Sequence[Vector]
Integers: TypeAlias = MutableSequence[int]
IntegerTable: TypeAlias = Sequence[Integers]
