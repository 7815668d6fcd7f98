"""The joint file's entry in the table of kinds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from a9812.joints.checks import checked_springs
from a9812.joints.layout import is_bonded, itemised
from a9812.joints.records import Joint, JointResult
from a9812.joints.solver import solve_joint
from a9812.joints.writing import joint_rows, joint_text
from a9812.kinds import Options
from a9812.toml_files import read_record
from a9812.toml_kind import TomlKind
from legacy_io.source import Source

if TYPE_CHECKING:
    from a9812.sweeps.batch import Batch


class JointKind(TomlKind):
    has_cross_check = True

    def owns(self, record: object) -> bool:
        return isinstance(record, Joint)

    def read(self, source: Source, options: Options) -> Iterator[Joint]:
        yield read_record(source, Joint, _check)

    def solve(self, record: Joint, options: Options) -> JointResult:
        if record.method is None and not options.cross_check:
            return solve_joint(record, options.jit)
        from a9812.joints.methods import solve_with_methods

        return solve_with_methods(record, options)

    def listing(self, results: Sequence[JointResult], options: Options) -> str:
        return "\n".join(map(joint_text, results))

    def as_rows(self, result: JointResult) -> list[dict[str, Any]]:
        return list(joint_rows(result))

    def itemised(self, record: Joint) -> Joint:
        _check(record)
        spread = itemised(record)
        return replace(spread, fasteners=record.fasteners) if is_bonded(record) else spread

    def batch(self, record: Joint, options: Options) -> Batch:
        from a9812.joints.batch import JointBatch
        from a9812.joints.method_batch import MethodBatch

        return MethodBatch(record) if record.method else JointBatch(record)

    def as_joint(self, record: Joint) -> tuple[Joint, list[str]]:
        return record, []


def _check(joint: Joint) -> object:
    if joint.method is None:
        return checked_springs(joint)
    from a9812.joints.methods import checked_model

    return checked_model(joint)
