"""The store's earlier releases as dates of report."""

from datetime import UTC, datetime, timedelta
from itertools import permutations

import numpy as np
import pytest

from episitrep.analysis.nowcasts import with_nowcasts
from episitrep.pipeline import history, keys
from episitrep.pipeline.history import add_release, with_history
from episitrep.pipeline.inputs import InputFile
from episitrep.pipeline.loading import read_inputs
from episitrep.pipeline.manifest import Manifest, stored
from episitrep.pipeline.replay import earlier_weeks
from episitrep.pipeline.store import FolderStore
from episitrep.quality.check import check
from episitrep.settings.dataset import DatasetSettings
from tests.late_reports import day, late_reports, release_csv, week_total

SETTINGS = DatasetSettings("wards")
REPORTS = late_reports(np.full(40, 1000), [0.7, 0.2, 0.1], step=7, lag=4, regions=("North", "South"))
FIRST_FETCH = datetime(2025, 6, 1, tzinfo=UTC)


class Feed:
    """Runs of the file as it stood after each week, fetched a minute apart."""

    def __init__(self, folder, reports=REPORTS):
        self.data, self.reports, self.fetched = FolderStore(folder), reports, 0

    def fetch(self, week, as_of=None, body=None, published=True):
        self.fetched += 1
        inputs = (InputFile("input", "wards.csv", body or release_csv(self.reports, day(7 * week + 4))),)
        manifest = Manifest.of(
            SETTINGS, inputs, FIRST_FETCH + timedelta(minutes=self.fetched), as_of, guarded=False
        )
        run = manifest.new_run()
        self.data.put(manifest.files[0].key, inputs[0].data)
        self.data.put(run.manifest, stored(manifest.document()))
        if published:
            self.data.put(run.receipt(0), b"{}")
        return manifest

    def prepare(self, manifest):
        panel = read_inputs(manifest.inputs(self.data), SETTINGS, manifest.as_of)
        return add_release(self.data, manifest.new_run(), manifest, panel)

    def run(self, *weeks, **options):
        return [self.prepare(self.fetch(week, **options)) for week in weeks][-1]


@pytest.fixture
def feed(tmp_path):
    return Feed(tmp_path)


def newest(panel):
    series = next(one for one in with_nowcasts(check(panel)).series if one.region.name == "North")
    return series.expected.reported[-1]


def test_earlier_releases_correct_the_newest_week(feed):
    assert not feed.run(30).revisions
    panel = feed.run(*range(31, 38))
    assert panel.measures["cases"].values[0, -1] == pytest.approx(700, rel=0.1)
    assert newest(panel) == pytest.approx(week_total(REPORTS, day(7 * 37))["North"], rel=0.06)


def test_running_totals_give_the_same(feed, tmp_path):
    totals = Feed(tmp_path / "totals")
    for week in range(30, 35):
        panel = totals.run(week, body=release_csv(REPORTS, day(7 * week + 4), cumulative=True))
    assert panel.measures["cases"].cumulative.all()
    assert newest(panel) == pytest.approx(newest(feed.run(*range(30, 35))))
    then = next(earlier_weeks(panel, 1)).series[-1]
    assert then.cases.reported[-1] == next(earlier_weeks(feed.run(34), 1)).series[-1].cases.reported[-1]


def test_runs_from_before_there_was_a_history_are_read_once(feed, tmp_path, monkeypatch):
    for week in range(30, 35):
        feed.fetch(week)
    assert newest(feed.run(35)) == newest(Feed(tmp_path / "other").run(*range(30, 36)))
    monkeypatch.setattr(history, "_whole", None)
    assert feed.run(36).revisions


def test_a_long_past_is_caught_up_with_over_several_runs(feed, monkeypatch):
    monkeypatch.setattr(history, "CATCH_UP_RUNS", 2)
    for week in range(30, 35):
        feed.fetch(week)
    releases = [len(np.unique(feed.run(week).revisions["north"].report_days)) for week in (35, 36, 37)]
    assert releases == [3, 6, 8]


def test_the_history_does_not_depend_on_the_order_of_runs_or_on_repeats(tmp_path):
    found = set()
    for number, order in enumerate(permutations(range(3))):
        feed = Feed(tmp_path / str(number))
        manifests = [feed.fetch(week, published=False) for week in (30, 31, 32)]
        for position in (*order, order[0]):
            feed.prepare(manifests[position])
        found |= {feed.data.get(key) for key in feed.data.keys(keys.HISTORIES)}
    assert len(found) == 1


def test_a_repeated_run_does_not_see_later_ones(feed):
    feed.run(30, 31, 32)
    manifest = feed.fetch(33)
    first = newest(feed.prepare(manifest))
    feed.run(34, 35)
    assert newest(feed.prepare(manifest)) == first


def test_as_of_uses_nothing_from_after_it(feed):
    as_of = day(7 * 33 + 4).date()
    then = newest(feed.run(30, 31, 32, 33))
    feed.run(34, 35)
    assert newest(feed.run(33, as_of=as_of)) == then
    # A later file, cut short, already holds the late reports.
    assert not feed.run(35, as_of=as_of).revisions


def test_as_of_leaves_out_an_old_week_that_was_sent_again_afterwards(feed):
    feed.run(30, 31, 32, 33, 34)
    feed.run(32, body=release_csv(REPORTS[REPORTS["date"] <= day(7 * 32)], day(300)))
    revisions = feed.run(33, as_of=day(7 * 33 + 4).date()).revisions["north"]
    assert len(np.unique(revisions.report_days)) == 3


def test_files_that_were_refused_or_cannot_be_read_are_no_releases(feed, tmp_path):
    feed.fetch(30)
    feed.fetch(31, body=release_csv(REPORTS.assign(cases=1), day(7 * 31 + 4)), published=False)
    feed.fetch(32, body=b"<html>")
    assert newest(feed.run(33, 34, 35)) == newest(Feed(tmp_path / "other").run(30, 33, 34, 35))


def test_a_damaged_history_is_built_again(feed):
    expected = newest(feed.run(30, 31, 32, 33))
    feed.data.put(feed.data.keys(keys.HISTORIES)[0], b"{\n")
    assert newest(feed.run(33)) == expected


def test_a_feed_that_is_never_revised_gets_no_revisions(tmp_path):
    feed = Feed(tmp_path, late_reports(np.full(40, 1000), [1.0], step=7, lag=4))
    assert not feed.run(30, 31, 33, 34).revisions


def test_only_the_newest_releases_are_kept(feed, monkeypatch):
    monkeypatch.setattr(history, "MOST_RELEASES", 3)
    assert len(np.unique(feed.run(*range(30, 36)).revisions["north"].report_days)) == 3


def test_looking_at_the_history_writes_nothing(feed):
    feed.fetch(30), feed.fetch(31)
    manifest = feed.fetch(32, published=False)
    inputs = manifest.inputs(feed.data)
    assert with_history(feed.data, manifest, inputs, read_inputs(inputs, SETTINGS)).revisions
    assert not feed.data.keys(keys.HISTORIES)
