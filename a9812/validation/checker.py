"""What a kind of input provides so that its old listings can be verified."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from a9812.kinds import Options
from legacy_io.printout import Printed, Printout

if TYPE_CHECKING:
    import numpy as np

Box = dict[str, tuple[float, float]]  # the least and greatest value of each input, by path

INSIDE = 0.499999  # of the last digit: as far as a value can go and still print the same


class Echo(NamedTuple):
    """The deck that a listing echoes, and what had to be inferred."""

    deck: Any
    notes: list[str]


class Revision(NamedTuple):
    """One way in which the old listing may have been calculated."""

    solve: Callable[[Any], Any]
    note: str = ""
    is_fault: bool = False
    unexplained: str = "\0"  # the start of the keys on which it has nothing to say


class Checker(ABC):
    @abstractmethod
    def result(self, printout: Printout) -> Any:
        """The records that the listing was written from, to its printed precision."""

    @abstractmethod
    def echo(self, printout: Printout) -> Echo:
        """Raises `InputError` if the listing does not hold a deck."""

    @abstractmethod
    def box(self, printout: Printout, deck: Any) -> Box:
        """The inputs that would have been echoed the same."""

    @abstractmethod
    def revisions(self, deck: Any, options: Options) -> Iterator[Revision]:
        """Our own solution first."""

    @abstractmethod
    def outputs(
        self, deck: Any, inputs: Mapping[str, np.ndarray], revision: Revision
    ) -> Mapping[str, np.ndarray]:
        """What the listing would print for many cases, by path; nan where it would print nothing.

        A message is also under `message_paths`, once for each bolt that it names.
        """

    @abstractmethod
    def in_brief(self, result: Any) -> str:
        """What we get, where the old program gave up."""

    @abstractmethod
    def gave_up(self, printout: Printout) -> str | None:
        """The message, if the old program failed on valid input."""

    def fails_together(self, old: Printout, new: Printout) -> bool:
        """Whether two different failed rows are a tie."""
        return False

    def follows(self, old: Printout, key: str) -> bool | None:
        """Whether a value agrees with the rest of its own listing, where that settles the matter.

        True: it only repeats what other values show. False: no rounding of inputs can explain it.
        """
        return None

    def hints(self, old: Printout) -> list[str]:
        """What else might explain a listing that does not verify from its echo."""
        return []


def message_paths(printout: Printout, key: str) -> set[str]:
    """`messages.112.3` for each bolt that a message names, or else its key; none if absent."""
    if key not in printout.values:
        return set()
    return {f"{key}.{bolt}" for bolt in re.findall(r"\d+", printout.values[key].text)} or {key}


def echo_box(printout: Printout) -> Box:
    return {
        key[5:].partition("@")[0]: _prints_the_same(printed)
        for key, printed in printout.values.items()
        if printed.unit and key.startswith("deck.")
    }


def _prints_the_same(printed: Printed) -> tuple[float, float]:
    value, reach = printed.value, INSIDE * printed.unit
    # Just under a power of ten G format shows another decimal: 10.00 reaches down only to 9.9995.
    is_power = printed.descriptor[0] != "F" and f"{abs(value):e}".startswith("1.000000e")
    inwards = reach / 10 if is_power else reach
    return (value - inwards, value + reach) if value > 0 else (value - reach, value + inwards)
