"""A doubler, splice or stacked problem as a joint file."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from a9812.affdl.solver import solve_problem
from a9812.joints.layout import along
from a9812.joints.records import Curve, Fasteners, Interface, Joint, JointResult, Plate
from a9812.joints.solver import solve_joint
from a9812.kernels.stacked import top_fastener_stiffness
from a9812.kinds import Options
from legacy_io.affdl.records import AffdlResult, Deck, PlasticDeck, Row, StackedDeck, program_of

_RESIDUAL = (
    "residual loads with gaps can differ: the 1968 rule unloads from the original gaps, but here "
    "each fastener unloads from where it is, and its gap may open again (Article AI.4)"
)
_OFFSET = "XS, a fixed offset in the stacked programs, has become a clearance that must close"
_SHEAR_FLOW = "each row's XL times XQO is a point load on the base, and `loads` includes their sum"
_FAILS = "the load is past the first failure, where a history stops; lower it to get residual loads"


def affdl_as_joint(deck: Deck) -> tuple[Joint, list[str]]:
    joint = _stacked(deck) if isinstance(deck, StackedDeck) else _plastic(deck)
    old, new = solve_problem(deck, Options()), solve_joint(joint)
    return joint, [*_remarks(deck, new), *_differences(old, new)]


def _joint(deck: Deck, plates: Sequence[Plate], fasteners: Fasteners, unloads: bool) -> Joint:
    """The deck's load acts at the held end; a joint file's acts at the other."""
    rows: Sequence[Any] = deck.rows
    flows = [row.flow_length * row.shear_flow for row in rows]
    base, doubler, *others = plates
    is_splice = "splice" in program_of(deck)
    point_loads = tuple(0.0 - flow for flow in flows) if any(flows) else 0.0
    return Joint(
        title=f"Configuration {deck.configuration}, case {deck.case}",
        rows=len(rows),
        loads=(deck.load + sum(flows), 0.0)[: 1 + unloads],
        side_load_factors=(1.0, 0.0) if unloads and any(flows) else None,
        plates=(
            replace(base, held=True, loaded=not is_splice, point_loads=point_loads),
            replace(doubler, loaded=is_splice),
            *others,
        ),
        fasteners=replace(
            fasteners,
            clearance=along(row.slop for row in rows),
            count=along(row.count for row in rows),
        ),
    )


def _plastic(deck: PlasticDeck) -> Joint:
    bays, unloads = deck.rows[:-1], deck.residual_flag > 0
    plates = [
        Plate(
            name=name,
            modulus=getattr(deck, f"{name}_modulus"),
            width=along(getattr(row, f"{name}_width") for row in bays),
            thickness=along(getattr(row, f"{name}_thickness") for row in bays),
        )
        for name in ("base", "doubler")
    ]
    unloading = along(row.unloading_slopes[0] for row in deck.rows) if unloads else None
    fasteners = Fasteners(curve=along(map(curve_of, deck.rows)), unloading_slope=unloading)
    return replace(_joint(deck, plates, fasteners, unloads), pitch=along(row.pitch for row in bays))


def curve_of(row: Row) -> Curve:
    used = [*row.cutoffs, 0.0].index(0.0)
    return Curve(slopes=tuple(row.slopes[:used]), cutoffs=tuple(row.cutoffs[:used]))


def _stacked(deck: StackedDeck) -> Joint:
    plates = [
        Plate(
            name=name, stiffness=along(getattr(row, f"{name}_stiffness") for row in deck.rows[:-1])
        )
        for name in ("base", "doubler", "top")
    ]
    lower = along(row.fastener_stiffness for row in deck.rows)
    upper = along(
        top_fastener_stiffness(row.fastener_stiffness, row.top_stiffness, number, deck.dummy_limit)
        for number, row in enumerate(deck.rows, 1)
    )
    joint = _joint(deck, plates, Fasteners(stiffness=lower), unloads=False)
    dummies = Interface(between=("doubler", "top"), stiffness=upper)
    return replace(joint, interfaces=(dummies,) if upper != lower else ())


def _remarks(deck: Deck, new: JointResult) -> Iterator[str]:
    rows: Sequence[Any] = deck.rows
    has_gaps, unloads = any(row.slop for row in rows), getattr(deck, "residual_flag", 0) > 0
    applies = {
        _SHEAR_FLOW: any(row.shear_flow for row in rows),
        _OFFSET: has_gaps and isinstance(deck, StackedDeck),
        _RESIDUAL: has_gaps and unloads,
        _FAILS: unloads and new.failure and len(new.steps) == 1,
    }
    return (remark for remark, is_so in applies.items() if is_so)


def _differences(old: AffdlResult, new: JointResult) -> Iterator[str]:
    """Both are solved, since a fastener that unloads as the load rises can part them too."""
    size = max(map(abs, old.fastener_loads), default=0.0)
    states = ("loads", old.fastener_loads), ("residual loads", old.residual_loads)
    for (name, loads), step in zip(states, new.steps, strict=False):
        gaps = [abs(a - b) for a, b in zip(loads, step.fastener_loads[0], strict=False)]
        if gaps and max(gaps) > 1e-6 * size:
            row = gaps.index(max(gaps))
            yield (
                f"the fastener {name} differ from those of the 1968 rules, most in row {row + 1}: "
                f"{step.fastener_loads[0][row]:.6g} here, and {loads[row]:.6g} there"
            )
