"""Solving one preloaded joint."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from a9812.preload.checks import check_joint
from a9812.preload.loads import NO_SHARE, Balance, bolt_load
from a9812.preload.records import (
    DiagramPoint,
    Element,
    JointDiagram,
    LoadPoint,
    PreloadedJoint,
    PreloadResult,
)
from a9812.preload.remarks import NOTICES, conditions
from a9812.preload.zone import ROUNDING, Zone

_BEYOND = 1.25  # without an allowable load, the curve runs this far past the last load of interest


def solve_preload(joint: PreloadedJoint) -> PreloadResult:
    check_joint(joint)
    balance = Balance(joint)
    response = balance.response
    totals: dict[str, Any] = {n: v if v is None else float(v) for n, v in balance.totals().items()}
    warnings = tuple(number for number, applies in conditions(balance).items() if applies)
    comes_first = None
    if response.rupture_load is not None:
        ruptures_first = response.rupture_load <= response.separation_load
        comes_first = "rupture" if ruptures_first else "separation"
    linear = response.linear_rupture_load if response.bolt_share > NO_SHARE else None
    return PreloadResult(
        deck=joint,
        elements=tuple(_elements(balance.zone)),
        member_faces=tuple(map(float, balance.zone.faces)),
        **totals,
        linear_rupture_load=linear,
        comes_first=comes_first,
        preload_lost=bool(balance.preload_lost),
        separated=bool(balance.separated),
        ruptured=bool(balance.ruptured),
        joint_diagram=_joint_diagram(balance),
        bolt_load_curve=_bolt_load_curve(balance),
        warnings=warnings,
        notices=tuple(NOTICES[number] for number in warnings if number in NOTICES),
    )


def _elements(zone: Zone) -> Iterator[Element]:
    """The pieces, less the slivers that rounding leaves where two cuts coincide."""
    for piece in zone.pieces():
        member, thickness = zone.joint.members[piece.member], float(piece.bottom - piece.top)
        if thickness > ROUNDING * member.thickness:
            yield Element(
                member=piece.member + 1,
                shape=piece.shape,
                relieving=piece.relieving,
                top=float(piece.top),
                bottom=float(piece.bottom),
                thickness=thickness,
                top_diameter=float(zone.diameter(member, piece.top)),
                bottom_diameter=float(zone.diameter(member, piece.bottom)),
                flexibility=piece.flexibility,
                stiffness=1 / piece.flexibility,
            )


def _joint_diagram(balance: Balance) -> JointDiagram:
    """Tables J.2 and J.3, written in the forces so that they hold after separation too."""
    assembly, preload = float(balance.joint.load.preload), float(balance.preload)
    bolt, clamp = float(balance.response.bolt_load), float(balance.response.clamp_load)
    start = preload * balance.bolt
    clamping = balance.bolt + balance.compressed  # Equation J.15
    return JointDiagram(
        assembly=DiagramPoint(assembly * balance.bolt, assembly),
        preload=DiagramPoint(start, preload),
        bolt=DiagramPoint(bolt * balance.bolt, bolt),
        members=DiagramPoint(preload * balance.total, 0.0),
        relieving=DiagramPoint(start + (preload - clamp) * balance.relieving, clamp),
        clamping=DiagramPoint(start + (bolt - preload) * clamping, bolt),
    )


def _bolt_load_curve(balance: Balance) -> tuple[LoadPoint, ...]:
    """Figures 22 and 23."""
    response, load = balance.response, balance.joint.load
    separation, end = response.separation_load, response.rupture_load
    if end is None:
        end = _BEYOND * (max(separation, load.external) or load.preload)
    corners = sorted({0.0, float(min(separation, end)), float(end)})
    line = float(balance.preload), response.bolt_share
    return tuple(LoadPoint(external, bolt_load(*line, external)) for external in corners)
