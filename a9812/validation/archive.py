"""Verifying every listing under some folders, in memory that does not grow with their number."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from hashlib import sha256
from itertools import groupby, islice
from typing import NamedTuple

from a9812.validation.comparing import DIFFERENT, PASSES, WITHIN_TOLERANCE, Comparison, Difference
from a9812.validation.verifying import Settings, verify_source
from a9812.workers import cores, in_order, process_pool
from legacy_io.decoding import decode, read_file
from legacy_io.listings import NotAListingError
from legacy_io.marks import is_listing
from legacy_io.source import InputError, Source, printable

NOT_UNDERSTOOD, SKIPPED = "not understood", "skipped"
VERDICTS = (*PASSES, DIFFERENT, NOT_UNDERSTOOD, SKIPPED)

_PUBLISHED = "published.toml"
_PARALLEL_FROM = 1000  # files; fewer do not pay for starting the processes
_JOBS_A_TASK = 100


class Checked(NamedTuple):
    """One file's line in the record. `cause` says why it has no comparison."""

    file: str
    sha256: str | None
    comparison: Comparison | None
    cause: str | None = None
    skipped: bool = False
    deck: str | None = None
    deck_sha256: str | None = None

    @property
    def verdict(self) -> str:
        if self.comparison:
            return self.comparison.verdict
        return SKIPPED if self.skipped else NOT_UNDERSTOOD


class Job(NamedTuple):
    """Files with one stem, so that a deck is not reported apart from its listing."""

    paths: tuple[str, ...]
    named: bool = False  # by the user, so it must be a listing
    fault: str | None = None


def jobs_in(paths: Iterable[str]) -> Iterator[Job]:
    for path in paths:
        yield from _walk(path) if os.path.isdir(path) else [Job((path,), named=True)]


def _walk(top: str) -> Iterator[Job]:
    faults: list[OSError] = []
    for folder, folders, files in os.walk(top, onerror=faults.append):
        folders.sort()
        if _PUBLISHED in files:
            yield Job((os.path.join(folder, _PUBLISHED),))
            continue
        files += [name for name in folders if os.path.islink(os.path.join(folder, name))]
        files.sort(key=os.path.splitext)
        for _, names in groupby(files, lambda name: os.path.splitext(name)[0]):
            if paths := [os.path.join(folder, n) for n in names if not n.startswith(".a9812-")]:
                yield Job(tuple(paths))
    for fault in faults:
        yield Job((fault.filename,), fault=f"{fault.filename}: cannot read it: {fault.strerror}")


def check_all(
    paths: Sequence[str], count: int, settings: Settings, values: bool = False
) -> Iterator[list[Checked]]:
    """Each job's files, in order. `values` keeps every value, and not only the differences."""
    jobs = jobs_in(paths)
    if count < _PARALLEL_FROM or cores() == 1:
        yield from (_check_job(job, settings, values) for job in jobs)
        return
    tasks = iter(lambda: list(islice(jobs, _JOBS_A_TASK)), [])
    with process_pool() as pool:
        for done in in_order(pool, partial(_check_jobs, settings, values), tasks, 2 * cores()):
            yield from done


def _check_jobs(settings: Settings, values: bool, jobs: list[Job]) -> list[list[Checked]]:
    return [_check_job(job, settings, values) for job in jobs]


def _check_job(job: Job, settings: Settings, values: bool) -> list[Checked]:
    if job.fault:
        return [Checked(printable(job.paths[0]), None, None, job.fault)]
    found = [_check_file(path, job.named, settings) for path in job.paths]
    decks = {checked.deck for checked in found}
    return [
        c if values or not c.comparison else c._replace(comparison=replace(c.comparison, _runs=()))
        for c in found
        if not (c.skipped and c.file in decks)
    ]


def _check_file(path: str, named: bool, settings: Settings) -> Checked:
    name = printable(path)
    if not named and not os.path.isfile(path):
        return Checked(
            name, None, None, f"{name}: not a plain file; links to folders are not followed", True
        )
    try:
        data = read_file(path)
    except InputError as fault:
        return Checked(name, None, None, str(fault))
    try:
        if os.path.basename(path) == _PUBLISHED:
            return Checked(name, sha256(data).hexdigest(), _replayed(path))
        source = decode(data, name, settings.options.encoding)
    except InputError as fault:
        other = (
            not named and not path.endswith(_PUBLISHED) and not is_listing(data.decode("latin-1"))
        )
        return Checked(name, sha256(data).hexdigest(), None, str(fault), other)
    return check_source(source, path, named, settings)


def check_source(source: Source, path: str | None, named: bool, settings: Settings) -> Checked:
    digest = sha256(source.data).hexdigest()
    try:
        comparison, deck = verify_source(source, path, settings)
    except InputError as fault:
        other = isinstance(fault, NotAListingError) and not named
        return Checked(source.name, digest, None, str(fault), other)
    if deck is None:
        return Checked(source.name, digest, comparison)
    return Checked(
        source.name, digest, comparison, None, False, deck.name, sha256(deck.data).hexdigest()
    )


def _replayed(path: str) -> Comparison:
    """A reference run, with the published figures as the old values."""
    from pathlib import Path

    from a9812.validation.references import replay

    found = replay(Path(path).parent)
    differences = [
        Difference(
            figure.path,
            f"{figure.published:.10g}",
            f"{figure.ours:.10g}",
            figure.difference / abs(figure.published) if figure.published else None,
            None,
            None,
            "published precision" if figure.agrees else None,
        )
        for figure in found.figures
        if figure.difference
    ]
    if found.snapshot_matches is False:
        differences.append(Difference("listing", "the snapshot", "another", None, None, None))
    verdict = WITHIN_TOLERANCE if found.agrees else DIFFERENT
    return Comparison(verdict, tuple(differences), (), len(found.figures))
