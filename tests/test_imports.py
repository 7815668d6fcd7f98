"""Holds the directions in docs/architecture.md. Imports within functions count too."""

import ast
import sys
from graphlib import TopologicalSorter

import pytest

from tests.samples import ROOT

MECHANICS = "a9812.lap", "a9812.affdl", "a9812.joints", "a9812.classical", "a9812.preload"
BASES = "a9812.sweeps.batch", "a9812.sweeps.paths", "a9812.validation.checker"
BASES += ("a9812.validation.comparing",)
WIRING = "a9812.api", "a9812.reading", "a9812.runs", "a9812.sweeps", "a9812.validation"
IMPORTED_ONLY_BY = {
    "numba": ("a9812.kernels.compiling",),
    "llvmlite": ("a9812.kernels.compiling",),
    "click": ("a9812.cli",),
    "matplotlib": ("a9812.reports",),
    "pyarrow": ("a9812.sweeps.files",),
    "a9812.cli": ("a9812.cli", "a9812.__main__"),
    "a9812.reports": ("a9812.reports", "a9812.cli", "a9812.public"),
}

TREES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_bytes()
    )
    for package in ("a9812", "legacy_io")
    for path in (ROOT / package).rglob("*.py")
}


def imported(nodes):
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            for name in (f"{node.module}.{alias.name}" for alias in node.names):
                yield name if name in TREES else node.module


IMPORTS = [
    (module, name)
    for module, tree in TREES.items()
    for name in imported(ast.walk(tree))
    if name.partition(".")[0] not in sys.stdlib_module_names
]


def within(name, *packages):
    return any(f"{name}.".startswith(f"{package}.") for package in packages)


def imports_of(*packages):
    found = [pair for pair in IMPORTS if within(pair[0], *packages)]
    assert found
    return found


def test_legacy_io_needs_only_the_standard_library():
    assert [pair for pair in imports_of("legacy_io") if not within(pair[1], "legacy_io")] == []


def test_kernels_know_nothing_of_the_rest():
    allowed = "a9812.kernels", "numpy", "numba", "llvmlite"
    assert [pair for pair in imports_of("a9812.kernels") if not within(pair[1], *allowed)] == []


def test_the_mechanics_take_only_base_classes_from_what_runs_them():
    upward = [pair for pair in imports_of(*MECHANICS) if within(pair[1], *WIRING)]
    assert [pair for pair in upward if pair[1] not in BASES] == []


@pytest.mark.parametrize(("name", "homes"), IMPORTED_ONLY_BY.items())
def test_a_library_or_an_outer_layer_has_few_users(name, homes):
    users = {module for module, other in IMPORTS if within(other, name)}
    assert users and [module for module in users if not within(module, *homes)] == []


def test_no_modules_import_each_other_as_they_load():
    graph = {module: set(imported(tree.body)) - {module} for module, tree in TREES.items()}
    assert set(TopologicalSorter(graph).static_order()) >= set(TREES)  # raises on a cycle


def test_only_the_command_line_prints_exits_or_opens_files():
    doers = {
        module
        for module, tree in TREES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("print", "open", "sys.exit")
    }
    others = {module for module in doers if not within(module, "a9812.cli", "a9812.__main__")}
    assert others == {"legacy_io.decoding"}  # where all text enters
