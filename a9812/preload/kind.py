"""The preload file's entry in the table of kinds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from a9812.kinds import Options
from a9812.preload.checks import checked_joint
from a9812.preload.records import PreloadedJoint, PreloadResult
from a9812.preload.solver import solve_preload
from a9812.preload.writing import preload_row, preload_text
from a9812.toml_files import read_record
from a9812.toml_kind import TomlKind
from legacy_io.source import Source

if TYPE_CHECKING:
    from a9812.sweeps.batch import Batch


class PreloadKind(TomlKind):
    def owns(self, record: object) -> bool:
        return isinstance(record, PreloadedJoint)

    def read(self, source: Source, options: Options) -> Iterator[PreloadedJoint]:
        yield read_record(source, PreloadedJoint, checked_joint)

    def solve(self, record: PreloadedJoint, options: Options) -> PreloadResult:
        return solve_preload(record)

    def listing(self, results: Sequence[PreloadResult], options: Options) -> str:
        return "\n".join(map(preload_text, results))

    def as_rows(self, result: PreloadResult) -> list[dict[str, Any]]:
        return [preload_row(result)]

    def itemised(self, record: PreloadedJoint) -> PreloadedJoint:
        return checked_joint(record)

    def batch(self, record: PreloadedJoint, options: Options) -> Batch:
        from a9812.preload.batch import PreloadBatch

        return PreloadBatch(record)
