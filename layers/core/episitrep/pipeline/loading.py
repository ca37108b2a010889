"""From a dataset's files to its checked series."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from episitrep.dataset import Dataset
from episitrep.errors import InputError
from episitrep.pipeline.inputs import Inputs, Role, fetch_inputs, fetch_one
from episitrep.pipeline.kept_recipe import KeptRecipe
from episitrep.settings.dataset import DatasetSettings
from episitrep.sources.panel import Panel
from episitrep.sources.read import Misfit, SourceFile, read_panel

__all__ = ["dataset_of", "fetch_file", "fetch_inputs", "file_of", "files_of", "read_dataset", "read_inputs"]


def fetch_file(location: str) -> SourceFile:
    """One path or URL."""
    return files_of((fetch_one("input", location),), "input")[0]


def files_of(inputs: Inputs, role: Role) -> Sequence[SourceFile]:
    return [SourceFile(file.name, file.data, file.feed) for file in inputs if file.role == role]


def file_of(inputs: Inputs, role: Role) -> SourceFile | None:
    return next(iter(files_of(inputs, role)), None)


def read_inputs(
    inputs: Inputs,
    settings: DatasetSettings,
    as_of: date | None = None,
    today: date | None = None,
    kept: KeptRecipe | None = None,
) -> Panel:
    files = files_of(inputs, "input")
    if not files:
        raise InputError("There is nothing to read. Give a feed's name, a path or a URL.")
    try:
        panel = read_panel(
            files,
            settings.table,
            recipe=file_of(inputs, "recipe"),
            kept=kept.toml if kept else None,
            population=file_of(inputs, "population"),
            measure=settings.measure,
            as_of=as_of,
            today=today,
        )
    except Misfit:
        if kept is None or kept.is_binding:
            raise
        return read_inputs(inputs, settings, as_of, today)
    if kept and kept.inherited:
        note = f"Read by the dataset's recipe, which keeps its earlier {', '.join(kept.inherited)}."
        panel = replace(panel, descriptions=(*panel.descriptions[:-1], f"{panel.descriptions[-1]}. {note}"))
    return replace(panel, subject=settings.subject(panel.subject), country=settings.table.country)


def read_dataset(inputs: Inputs, settings: DatasetSettings, as_of: date | None = None) -> Dataset:
    return dataset_of(read_inputs(inputs, settings, as_of))


def dataset_of(panel: Panel) -> Dataset:
    """Checked, and corrected for late reports."""
    from episitrep.analysis.nowcasts import with_nowcasts  # A run's reader does without these.
    from episitrep.quality.check import check

    return with_nowcasts(check(panel))
