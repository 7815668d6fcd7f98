"""The springs of a preloaded joint, and the loads that follow from them."""

from __future__ import annotations

from typing import Any, NamedTuple

from a9812.preload.arithmetic import Number, greatest, least
from a9812.preload.records import PAIRED_LOADS, PreloadedBolt, PreloadedJoint
from a9812.preload.zone import Zone, sleeve_flexibility

NO_SHARE = 1e-280  # stands for n φ = 0 below a line; no quotient can overflow


def bolt_flexibility(bolt: PreloadedBolt) -> Number:
    """Equation H.27, or H.33 with the head and nut. The report's text omits the 4 of π d²/4."""
    if bolt.stiffness is not None:
        return 1 / bolt.stiffness
    parts = [(segment.length, segment.diameter) for segment in bolt.segments]
    if bolt.head_and_nut:
        shank, thread = parts[0][1], parts[-1][1]
        parts += [(0.4 * thread, shank), (0.4 * thread, thread)]
    return sum(sleeve_flexibility(length, bolt.modulus, size, 0.0) for length, size in parts)


def thermal_misfit(zone: Zone) -> Number:
    """How much more the members would grow than the bolt, if free: L ΔT (α_a - α_b), by E.5."""
    joint = zone.joint
    members: list[Number] = [member.expansion for member in joint.members]
    if joint.bolt.expansion is None or any(expansion is None for expansion in members):
        return 0.0  # the checks allow this only if the temperature does not change
    return joint.load.temperature_change * sum(
        (expansion - joint.bolt.expansion) * (bottom - top)
        for expansion, (top, bottom) in zip(members, zone.spans, strict=True)
    )


def bolt_load(preload: Number, share: Number, external: Number) -> Number:
    """Equation 36 until the members separate, and the whole external load after that."""
    return greatest(preload + share * external, external)


class Response(NamedTuple):
    """The loads for one load introduction factor, n."""

    bolt_share: Number  # n φ
    bolt_load: Number
    clamp_load: Number
    separation_load: Number
    rupture_load: Number | None
    linear_rupture_load: Number | None


class Balance:
    """Flexibilities and loads. As in the report, the zone's stiffness K_c stands for K_a."""

    def __init__(self, joint: PreloadedJoint) -> None:
        self.joint, self.zone = joint, Zone(joint)
        self.relieving: Number = 0.0
        self.compressed: Number = 0.0
        for piece in self.zone.pieces():
            if piece.relieving:
                self.relieving = self.relieving + piece.flexibility  # Equation 29
            else:
                self.compressed = self.compressed + piece.flexibility  # Equation 32
        self.members, self.bolt = self.relieving + self.compressed, bolt_flexibility(joint.bolt)
        self.total = self.members + self.bolt
        thermal_load = thermal_misfit(self.zone) / self.total + 0.0  # Equation E.6; never -0.0
        # A bolt cannot push, so temperature can take away no more than the preload.
        self.thermal_load = greatest(thermal_load, -joint.load.preload)
        self.preload = joint.load.preload + self.thermal_load
        self.factor = self.relieving / self.members  # Equation 30
        upper, lower = self.zone.planes
        self.geometric_factor = (lower - upper) / self.zone.thickness  # Equation 54
        self.response = self._response(self.factor)
        self.geometric = self._response(self.geometric_factor)
        self.preload_lost = self.preload <= 0
        self.separated, self.ruptured = self.separates(self.response), self.ruptures(self.response)

    def separates(self, response: Response) -> Any:
        return self.joint.load.external >= response.separation_load

    def ruptures(self, response: Response) -> Any:
        rupture = response.rupture_load
        return rupture is not None and self.joint.load.external >= rupture

    def _response(self, factor: Number) -> Response:
        load, allowable = self.joint.load, self.joint.bolt.allowable
        share = factor * self.members / self.total
        relief = (self.bolt + (1 - factor) * self.members) / self.total  # 1 - n φ, and never 0
        rupture = linear = None
        if allowable is not None:
            # A bolt that breaks as it is tightened is not saved by a later loss of preload.
            reserve = greatest(allowable - self.preload, 0.0) * (load.preload < allowable)
            linear = reserve / greatest(share, NO_SHARE)  # Equation 40
            rupture = least(linear, allowable)  # once separated, the bolt has it all: Section 8.2
        return Response(
            bolt_share=share,
            bolt_load=bolt_load(self.preload, share, load.external),
            clamp_load=greatest(self.preload - relief * load.external, 0.0),  # Equation J.8
            separation_load=self.preload / relief,  # Equation 42
            rupture_load=rupture,
            linear_rupture_load=linear,
        )

    def totals(self) -> dict[str, Number]:
        """The results that `run` and `sweep` both give, by name."""
        given = self.joint.bolt.stiffness
        return {
            "clamped_stiffness": 1 / self.members,
            "bolt_stiffness": 1 / self.bolt if given is None else given,
            "stiffness_factor": self.members / self.total,  # Equation 25
            "load_introduction_factor": self.factor,
            "geometric_load_introduction_factor": self.geometric_factor,
            "thermal_load": self.thermal_load,
            "effective_preload": self.preload,
            **{name: getattr(self.response, name) for name in PAIRED_LOADS},
            **{f"geometric_{name}": getattr(self.geometric, name) for name in PAIRED_LOADS},
        }
