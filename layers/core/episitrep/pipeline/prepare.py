"""The second stage: check the files, fit what needs all regions at once, and write one input a region."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date, timedelta

from episitrep.analysis.activity import activities
from episitrep.analysis.context import Context
from episitrep.analysis.late_reports import dataset_lateness
from episitrep.analysis.levels import official_thresholds
from episitrep.analysis.outline import Maps, outlines
from episitrep.analysis.outlook import TRACKED_WEEKS, outlook
from episitrep.analysis.row import failed_row
from episitrep.analysis.suppression import with_suppression
from episitrep.analysis.table import with_joint_results
from episitrep.dataset import Dataset, Group
from episitrep.documents.encoding import from_json, to_json
from episitrep.documents.forecast import ForecastRecord, Scores
from episitrep.documents.group import Membership
from episitrep.documents.layout import SUMMARY, forecast_path, outline_path
from episitrep.documents.summary import AnalysisEntry, Source
from episitrep.errors import InputError
from episitrep.models.arrays import WEEK
from episitrep.pipeline import author, guard, keys
from episitrep.pipeline.history import add_release
from episitrep.pipeline.inputs import Inputs
from episitrep.pipeline.manifest import Manifest, stored, timestamp
from episitrep.pipeline.plan import Draft, Plan
from episitrep.pipeline.reading import read_run
from episitrep.pipeline.region_input import RegionInput
from episitrep.pipeline.store import Store, Stores, read
from episitrep.quality.check import check
from episitrep.render.tables import hubverse_csv
from episitrep.settings.analyses import AnalysisOptions
from episitrep.settings.dataset import DatasetSettings
from episitrep.sources.catalogue import FEEDS
from episitrep.sources.panel import Panel
from episitrep.version import __version__

NO_BREAKDOWNS = (
    "This site is public and these data are of single cases, so there are no figures by age, sex or the "
    "like. To publish them, set suppress_below for this dataset."
)


@dataclass(frozen=True)
class Checked:
    """Everything that can be wrong with a run's files and settings is found in making this."""

    panel: Panel
    dataset: Dataset
    descriptions: tuple[str, ...]
    sources: list[Source]
    maps: Maps
    analyses: list[AnalysisEntry]
    attachments: Mapping[str, bytes]
    """Files for the report's folder, by their paths in it."""
    recipe: str
    comment: str | None
    fonts: list[bytes]


def check_files(manifest: Manifest, inputs: Inputs, panel: Panel | None = None) -> Checked:
    """`panel` is the files' own, if another process has read them."""
    comment, fonts = author.comment_of(inputs), author.fonts_of(inputs)
    panel = panel or read_run(manifest, inputs)
    dataset = check(panel)
    credits = iter(panel.credits)
    sources = []
    for file in (file for file in manifest.files if file.role not in author.ROLES):
        credit = next(credits, None) if file.role == "input" else None
        credit = FEEDS[file.feed].credit if file.feed and file.feed in FEEDS else credit
        publisher, licence = (credit.publisher, credit.licence) if credit else (None, None)
        sources.append(Source(**asdict(file), publisher=publisher, licence=licence))
    drawn = outlines(dataset, next((file.data for file in inputs if file.role == "geojson"), None))
    analyses, attachments = _analyses(dataset, manifest.settings, inputs)
    attachments |= {outline_path(group): to_json(atlas) for group, atlas in drawn.documents.items()}
    official_thresholds(dataset, manifest.settings.seasons)  # Refuses those that fit no region.
    return Checked(
        panel,
        dataset,
        panel.descriptions,
        sources,
        drawn,
        analyses,
        attachments,
        panel.recipe,
        comment,
        fonts,
    )


def _analyses(
    dataset: Dataset, settings: DatasetSettings, inputs: Inputs
) -> tuple[list[AnalysisEntry], dict[str, bytes]]:
    if settings.analyses == AnalysisOptions():
        return [], {}
    from episitrep.pipeline.analyses import run_analyses  # Slow to import, and few datasets have any.
    from episitrep.pipeline.loading import files_of

    return run_analyses(dataset, settings, files_of(inputs, "mobility"))


def prepare(
    stores: Stores, key: str, checked: Checked | None = None, *, is_public: bool = False
) -> list[str]:
    """Take a manifest's key, and return those of the inputs that are still to be analysed.

    Calling it again retries the run: the regions that have a result are left alone. If the site `is_public`,
    a line list gives no breakdowns until the user has decided what to suppress.
    """
    data, run = stores.data, keys.Run.of(key)
    if data.exists(run.withdrawal):
        return []
    manifest = Manifest.load(data, key)
    try:
        checked = checked or check_files(manifest, manifest.inputs(data))
        warnings = guard.admit(data, run, manifest, checked.dataset, checked.recipe)
    except InputError as error:
        guard.note_refusal(data, run, manifest, error)
        raise
    panel = add_release(data, run, manifest, checked.panel)
    if panel is not checked.panel:
        checked = replace(checked, panel=panel, dataset=check(panel))
    context = Context.of(checked.dataset, manifest.settings)
    dataset = with_suppression(with_joint_results(checked.dataset, context), manifest.settings.suppress_below)
    checked = replace(checked, dataset=replace(dataset, warnings=(*dataset.warnings, *warnings)))
    if is_public and manifest.settings.suppress_below is None and _is_line_list(checked.recipe):
        checked, context = _without_breakdowns(checked), replace(context, has_breakdowns=False)
    activity = activities(dataset, context.seasons)
    report = f"{dataset.date}-{run.fingerprint}"
    names = keys.file_names(series.region.id for series in dataset.series)
    ahead = outlook(dataset, _published_forecasts(data, run.dataset, dataset.date))

    attachments = {
        **checked.attachments,
        forecast_path(simulated=dataset.subject.simulated): hubverse_csv(context.heading(), ahead.forecasts),
    }
    data.each(lambda path: data.put(run.below(keys.ATTACHMENTS) + path, attachments[path]), attachments)
    for number, font in enumerate(checked.fonts):
        data.put(f"{run.fonts}{number:04}", font)
    plan = Plan(
        summary=_draft(checked, context, manifest, report, ahead.scores),
        attachments=list(attachments),
        has_fonts=bool(checked.fonts),
        names=names,
        failed_rows=[failed_row(series) for series in dataset.series],
        forecasts=ahead.record,
    )
    data.put(run.plan, to_json(plan))

    def write_input(position: int) -> str:
        series, name = dataset.series[position], names[position]
        task = RegionInput(
            series,
            context,
            ahead.regions[series.region.id],
            report,
            name,
            position,
            len(names),
            activity[series.region.id],
            plan.has_fonts,
        )
        data.put(run.input(position, name), task.to_bytes())
        return run.input(position, name)

    finished = set(data.keys(run.results))
    waiting = [position for position, name in enumerate(names) if run.result(position, name) not in finished]
    if not waiting or stores.site.exists(keys.report_folder(run.dataset, report) + SUMMARY):
        data.put(run.done(0), stored({}))
        return []
    return data.each(write_input, waiting)


def _is_line_list(recipe: str) -> bool:
    from episitrep.sources.table.recipe_toml import from_toml  # It needs pandas.

    return bool(recipe) and any(table.line_list for table in from_toml(recipe))


def _without_breakdowns(checked: Checked) -> Checked:
    dataset = checked.dataset
    if not any(series.strata for series in dataset.series):
        return checked
    return replace(checked, dataset=replace(dataset, warnings=(*dataset.warnings, NO_BREAKDOWNS)))


def _draft(checked: Checked, context: Context, manifest: Manifest, report: str, scores: Scores) -> Draft:
    dataset = checked.dataset
    return Draft(
        **vars(context.heading()),
        report=report,
        retrieved_at=timestamp(manifest.retrieved_at),
        as_of=manifest.as_of,
        version=__version__,
        cadence_days=dataset.cadence,
        # Two missed reports, and a week for the usual delay in publishing.
        stale_after=dataset.date + timedelta(days=2 * dataset.cadence + WEEK),
        sources=checked.sources,
        read_as=list(checked.descriptions),
        warnings=[*dataset.warnings, *checked.maps.warnings],
        comment=checked.comment,
        track_record=scores,
        lateness=dataset_lateness(dataset),
        analyses=checked.analyses,
        groups=[
            Membership(id=g.id, name=g.name, members=list(g.members), total=g.total)
            for g in _in_order_of_reading(dataset.groups, context)
        ],
    )


def _in_order_of_reading(groups: Sequence[Group], context: Context) -> list[Group]:
    """BIOCOM-SC's report opens on Europe. Any other opens on the whole that its first group is part of."""
    first = set(groups[0].members)
    return sorted(groups, key=lambda group: context.kind == "biocom" or not first < set(group.members))


def _published_forecasts(data: Store, dataset: str, today: date) -> list[ForecastRecord]:
    """The newest record of each of the tracked weeks."""
    newest = {}
    for key in data.keys(f"{keys.RECORDS}{dataset}/"):
        newest[(today - date.fromisoformat(key.rpartition("/")[2].removesuffix(".json"))).days // WEEK] = key
    return [
        from_json(read(data, key), ForecastRecord)
        for week, key in newest.items()
        if 1 <= week <= TRACKED_WEEKS
    ]
