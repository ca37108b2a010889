"""The four stages in one command, on every core of this machine.

Heavy modules are imported where they are needed: a run that finds nothing new needs no numerical package,
and any other starts its reader first.
"""

import logging
import sys
from collections.abc import Iterable, Mapping
from concurrent.futures import Future, as_completed
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from episitrep.errors import InputError
from episitrep.pipeline import keys
from episitrep.pipeline.ingest import Collected, Request, collect, record
from episitrep.pipeline.reading import read_run
from episitrep.pipeline.site_files import install_site
from episitrep.pipeline.store import Stores, read, read_json
from episitrep.pipeline.workers import workers

if TYPE_CHECKING:
    from episitrep.documents.summary import Summary

_WITHDRAWN = "The report on these very files was withdrawn. Correct them, or publish it again with --accept."
_log = logging.getLogger("episitrep")


@dataclass(frozen=True)
class Outcome:
    summary: "Summary"
    is_latest: bool
    was_built: bool
    """False if this very report was already there."""


def run_dataset(stores: Stores, request: Request) -> Outcome:
    """Nothing is written until the files are known to be usable. An interrupted run resumes."""
    collected = collect(stores.data, request)
    if collected is None:
        raise InputError(f"The dataset {request.settings.name} has no inputs. Give a feed, a path or a URL.")
    if stores.data.exists(collected.run.withdrawal):
        raise InputError(_WITHDRAWN)
    return _already_published(stores, collected) or _build(stores, collected)


def _already_published(stores: Stores, collected: Collected) -> Outcome | None:
    run = collected.run
    latest = read_json(stores.site, keys.of_dataset(run.dataset, "latest.json"))
    if not latest or (collected.is_new and collected.manifest.as_of is None):
        return None
    from episitrep.documents.encoding import from_json
    from episitrep.documents.summary import Summary
    from episitrep.pipeline.archive import reports

    for position, entry in enumerate(reports(stores.site, run.dataset)):
        # If it is first, but not the latest, its publication was interrupted.
        if entry.report.endswith(run.fingerprint) and (position > 0 or latest.get("report") == entry.report):
            install_site(stores.site)
            summary = from_json(read(stores.site, entry.json), Summary)
            return Outcome(summary, is_latest=position == 0, was_built=False)
    return None


def _build(stores: Stores, collected: Collected) -> Outcome:
    # One core reads the files while another loads the later stages. pandas' memory goes with the reader.
    with workers(1) as reader:
        panel = reader.submit(read_run, collected.manifest, collected.inputs)
        from episitrep.pipeline.analyse import analyse
        from episitrep.pipeline.prepare import check_files, prepare
        from episitrep.pipeline.publish import publish
        from episitrep.pipeline.warm_up import warm_up

        warm_up(panel.done)
        checked = check_files(collected.manifest, collected.inputs, panel.result())
    run = collected.run
    record(stores.data, collected)
    waiting = prepare(stores, run.manifest, checked)
    del panel, checked
    with workers() as pool:
        failures = _failures({pool.submit(analyse, stores, key): key for key in waiting})
        published = publish(stores, run.done(failures), datetime.now(UTC), pool.map)
    if published is None:
        raise InputError(_WITHDRAWN)
    if published.summary.complete:
        for prefix in keys.WORK:
            stores.data.delete(run.below(prefix))
    return Outcome(published.summary, published.is_latest, was_built=True)


def _failures(started: Mapping[Future[None], str]) -> int:
    """Wait for the regions, and return how many failed."""
    finishing: Iterable[Future[None]] = as_completed(started)
    if sys.stderr.isatty():
        from tqdm import tqdm

        finishing = tqdm(finishing, "Regions", len(started), leave=False, unit="region")
    errors = {started[done]: error for done in finishing if (error := done.exception())}
    for key, error in errors.items():
        _log.warning("The analysis of %s failed: %r", key.rpartition("/")[2].removesuffix(".bin"), error)
    return len(errors)
