"""A dataset's earlier releases in the store, as the dates of report that its files lack.

The history is only a digest of the raw files of the published runs, so it can be built again at any time. It
is changed by compare-and-swap, and what it holds does not depend on the order in which runs add to it.
"""

import heapq
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date
from itertools import chain, groupby

from episitrep.errors import InputError
from episitrep.pipeline import keys
from episitrep.pipeline.inputs import Inputs
from episitrep.pipeline.kept_recipe import KeptRecipe
from episitrep.pipeline.manifest import Manifest, digest
from episitrep.pipeline.releases import History, Release, revisions_between
from episitrep.pipeline.store import Store
from episitrep.settings.dataset import DatasetSettings
from episitrep.sources.panel import Panel

MOST_RELEASES = 200
RECENT_RUNS = 1000
CATCH_UP_RUNS, CATCH_UP_BYTES = 60, 200_000_000
"""How much one run reads of old files that are not in the history yet. Later runs read the rest."""


def add_release(data: Store, run: keys.Run, manifest: Manifest, panel: Panel) -> Panel:
    """Enter an admitted run in the history. Returns its panel with the revisions that the history shows."""
    if panel.revisions:
        return panel
    key, now = key_of(manifest), Release.of(panel, run.id)
    history = History.from_bytes(data.get(key))
    found = dict(_read_again(data, manifest.settings, panel, history.seen, run.id))
    # The panel of a past day's rebuild is not its whole file. A later run reads that.
    if not manifest.as_of:
        found[run.id] = now
    if found:
        data.update(key, lambda current: _merged(History.from_bytes(current), found).to_bytes())
    return _revised(panel, now, _merged(history, found), manifest, lambda: manifest.inputs(data))


def with_history(data: Store, manifest: Manifest, inputs: Inputs, panel: Panel) -> Panel:
    """The same for files that are not being run. Nothing is written."""
    if panel.revisions:
        return panel
    now, history = (
        Release.of(panel, manifest.new_run().id),
        History.from_bytes(data.get(key_of(manifest))),
    )
    found = dict(_read_again(data, manifest.settings, panel, history.seen, now.run))
    return _revised(panel, now, _merged(history, found), manifest, lambda: inputs)


def _revised(
    panel: Panel, now: Release, history: History, manifest: Manifest, inputs: Callable[[], Inputs]
) -> Panel:
    earlier = _before(history, now, manifest.as_of)
    if not earlier:
        return panel
    if (
        manifest.as_of
        and Release.of(_whole(manifest, inputs(), manifest.settings, panel), now.run).day > now.day
    ):
        # These are later files, cut short. The late reports are already in them.
        return panel
    releases = chain((release for release in history if release.run in earlier), [now])
    # Timed by their data, the releases all lie the same number of days before their real dates.
    lag = max(panel.extracted_on.toordinal() - now.day, 0) if panel.extracted_on else 0
    revisions = revisions_between(releases, now.ids, panel.start.toordinal())
    if not any(own.has_late_reports for own in revisions.values()):
        return panel
    return replace(
        panel,
        revisions={id: replace(own, report_days=own.report_days + lag) for id, own in revisions.items()},
    )


def key_of(manifest: Manifest) -> str:
    """It stands for the settings that decide the counts. With others, the old files are read anew."""
    inherited = manifest.recipe.inherited if manifest.recipe else {}
    decisive = [{**inherited, **manifest.reading_settings}, manifest.settings.measure]
    return keys.history(manifest.settings.name, digest([json.dumps(decisive, sort_keys=True).encode()]))


def _read_again(
    data: Store, settings: DatasetSettings, panel: Panel, seen: frozenset[str], before: str
) -> Iterator[tuple[str, Release | None]]:
    """The published runs not yet seen, newest first. None for unreadable files, and another subject's."""
    receipts = set(data.keys(f"{keys.RECEIPTS}{settings.name}/"))
    published = sorted({run.id for run in map(keys.Run.of, receipts) if run.withdrawal not in receipts})
    unseen = [id for id in reversed(published[-RECENT_RUNS:]) if id < before and id not in seen]
    size = 0
    for id in unseen[:CATCH_UP_RUNS]:
        try:
            old = Manifest.load(data, keys.Run(settings.name, id).manifest)
            size += sum(file.bytes for file in old.files)
            read = _whole(old, old.inputs(data), settings, panel)
            yield id, Release.of(read, id) if read.subject == panel.subject else None
        except (InputError, FileNotFoundError):
            yield id, None
        if size > CATCH_UP_BYTES:
            return


def _whole(manifest: Manifest, inputs: Inputs, settings: DatasetSettings, like: Panel) -> Panel:
    """A run's files, whatever day it was made as of, read in the way that another panel's were."""
    from episitrep.pipeline.loading import read_inputs  # Most runs read nothing again, and so need no pandas.

    table = replace(settings.table, extracted_on=manifest.settings.table.extracted_on)
    return read_inputs(
        tuple(file for file in inputs if file.role == "input"),
        replace(settings, table=table),
        today=manifest.today,
        kept=KeptRecipe(like.recipe, {}, is_binding=False) if like.recipe else None,
    )


def _merged(history: History, found: dict[str, Release | None]) -> History:
    """Of the releases that end on one day, the last that was fetched stands."""
    new = sorted(filter(None, found.values()), key=_order)
    kept = sorted({day for day, *_ in history.entries} | {release.day for release in new})[-MOST_RELEASES:]
    by_day = groupby(heapq.merge(history, new, key=_order), lambda release: release.day)
    releases: Iterable[Release] = (list(same)[-1] for day, same in by_day if day >= kept[0])
    return History.of(releases, sorted(history.seen | found.keys())[-2 * RECENT_RUNS :])


def _order(release: Release) -> tuple[int, str]:
    return release.day, release.run


def _before(history: History, now: Release, as_of: date | None) -> set[str]:
    """The runs of the releases that came before this one, so that a late or repeated run finds the same.

    One that was fetched after `as_of` and after a release with later data may have been revised since.
    """
    runs: set[str] = set()
    first_later = now.run
    for day, run, *_ in reversed(history.entries):
        is_suspect = as_of and run > first_later and keys.Run("", run).started.date() > as_of
        if day < now.day and run < now.run and not is_suspect:
            runs.add(run)
        first_later = min(first_later, run)
    return runs
