"""From the readings of a dataset's files to one Panel."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pandas as pd

from episitrep.dataset import Region
from episitrep.errors import InputError
from episitrep.models.arrays import Bools, Floats
from episitrep.places.names import fold
from episitrep.settings.disease import Subject
from episitrep.sources.cells import Cells, gather_cells, settle_repeats
from episitrep.sources.limits import check_panel_size
from episitrep.sources.notices import listing, merge_flags
from episitrep.sources.panel import Measure, Panel
from episitrep.sources.readings import EPOCH, MEASURES, Readings, day_numbers
from episitrep.sources.revisions import revisions_by_region
from episitrep.sources.strata import strata_by_region

_CONTENTS = {"deaths": "deaths", "icu": "ICU occupancy", "tests": "tests"}
_ADD_CASES = "Add the file of cases as a further input"


class OnlyDeaths(InputError):
    """There are no cases, but the deaths could be reported on."""


def assemble(files: Sequence[Readings]) -> Panel:
    """Merge by region id and measure. The cases decide which regions there are, and the last day."""
    files = _with_one_source_of_cases(files)
    leading = next(name for name in MEASURES if any(file.has(name) for file in files))
    counting = [file for file in files if file.has(leading)]
    subject = _subject(files, counting)
    regions = _regions(files, counting)
    positions = {region.id: position for position, region in enumerate(regions)}
    cells = {name: gather_cells(files, name, positions) for name in MEASURES}
    hidden = {name: gather_cells(files, f"withheld_{name}", positions) for name in MEASURES}
    last = int(np.concatenate([cells[leading].day, hidden[leading].day]).max())
    first = int(np.concatenate([cells[leading].day, cells["deaths"].day]).min())
    check_panel_size(len(regions), last - first + 1)

    measures, flags = {}, [file.flags for file in files]
    for name, found in cells.items():
        kept, repeats = settle_repeats(found.between(first, last), name, files, regions)
        if len(kept.day) or name == "cases":
            values = np.full((len(regions), last - first + 1), np.nan)
            values[kept.region, kept.day - first] = kept.value
            for file in files:
                if file.omits_zeros and name in {"cases", "deaths"} & set(file.rows) - file.cumulative:
                    _fill_omitted_zeros(values, first, file, positions)
            withheld = _withheld(hidden[name].between(first, last), values, first)
            measures[name] = Measure(values, _running_totals(kept, name, files, regions), withheld)
            flags.append(repeats)

    periods = {file.period for file in counting}
    wholes = [file.whole for file in counting if file.whole]
    start = EPOCH + timedelta(days=first)
    divided, reports = (_joined(counting, name, positions) for name in ("strata", "reports"))
    strata, doubts = ({}, []) if divided is None else strata_by_region(divided, regions, measures, start)
    notices = [line for file in files for line in (*file.warnings, *_unused(file, positions))]
    return Panel(
        start=start,
        regions=regions,
        measures=measures,
        subject=subject,
        whole=wholes[0] if wholes else None,
        period=periods.pop() if len(periods) == 1 else None,
        omits_zeros=all(file.omits_zeros and not file.reports_late for file in counting),
        incomplete_days=max(file.incomplete_days for file in counting) or None,
        flags={id: own for id, own in merge_flags(flags).items() if id in positions},
        descriptions=tuple(file.description for file in files),
        warnings=(*notices, *doubts),
        with_totals=not subject.is_rate,
        strata=strata,
        revisions={} if reports is None else revisions_by_region(reports, list(positions), start),
        dated_by=counting[0].dated_by,
        denominator=next((file.denominator for file in files if file.has("tests")), "tests"),
    )


def _withheld(cells: Cells, values: Floats, first: int) -> Floats | None:
    if not len(cells.day):
        return None
    most = np.full(values.shape, np.nan)
    most[cells.region, cells.day - first] = cells.value
    return np.where(np.isnan(values), most, np.nan)


def _joined(files: Sequence[Readings], name: str, positions: Mapping[str, int]) -> pd.DataFrame | None:
    """The files' strata or reports, by position in the panel. Of files that overlap, the last has a date."""
    frames: list[pd.DataFrame] = []
    for file in files:
        if (frame := getattr(file, name)) is not None and len(frame):
            own = np.array([positions.get(region.id, -1) for region in file.regions])[frame["region"]]
            frames.append(frame.assign(region=own, file=len(frames))[own >= 0])
    if not frames:
        return None
    rows = pd.concat(frames, ignore_index=True)
    return rows[rows["file"] == rows.groupby(["region", "date"])["file"].transform("max")]


def _with_one_source_of_cases(files: Sequence[Readings]) -> list[Readings]:
    ranks = [file.fallback for file in files if file.has("cases")]
    if not ranks:
        return _without_cases(files)
    return [
        file if "cases" not in file.rows or file.fallback == min(ranks) else _giving_way(file)
        for file in files
    ]


def _giving_way(file: Readings) -> Readings:
    unused = f"its {file.subject.measure} are not used, as another file has the counts"
    return replace(file, rows=file.rows.drop(columns="cases"), description=f"{file.description}; {unused}")


def _without_cases(files: Sequence[Readings]) -> list[Readings]:
    """A publisher's deaths or ICU can stand alone. A user's cases are more likely under an unknown header."""
    names = listing(file.name for file in files)
    if any("cases" in file.rows for file in files):
        raise InputError(f"{names}: every count of cases is blank. Check the file, or its --where.")
    held = " and ".join(words for name, words in _CONTENTS.items() if any(file.has(name) for file in files))
    lack = f"{names}: there are no cases" + (f", only {held}" if held else "")
    instead = " To report on the deaths, give --measure deaths." if "deaths" in held else ""
    if not all(file.credit for file in files):
        refusal = OnlyDeaths if instead else InputError
        raise refusal(f"{lack}. {_ADD_CASES}, or name their column with --cases-column.{instead}")
    if not held:
        raise InputError(f"{lack}. {_ADD_CASES}.")
    first, *others = files
    warning = f"{lack}, so there are no indicators or forecasts. {_ADD_CASES}.{instead}"
    return [replace(first, warnings=(*first.warnings, warning)), *others]


def _subject(files: Sequence[Readings], counting: Sequence[Readings]) -> Subject:
    # A table of populations serves any disease.
    named = [file for file in files if file.subject.disease and file.has_counts]
    diseases = {file.subject.is_covid or fold(file.subject.disease or ""): file for file in named}
    measures = {file.subject.measure: file for file in counting}
    if len(diseases) > 1:
        clash = [f"{file.name} is of {file.subject.disease}" for file in diseases.values()]
    elif len(measures) > 1:
        clash = [f"{file.name} counts {measure}" for measure, file in measures.items()]
    else:
        return replace(counting[0].subject, disease=named[0].subject.disease if named else None)
    raise InputError(f"{' but '.join(clash)}. One report is of one thing: run them separately.")


def _regions(files: Sequence[Readings], counting: Sequence[Readings]) -> tuple[Region, ...]:
    regions: dict[str, Region] = {}
    for file in counting:
        for position in np.unique(file.rows["region"].to_numpy()):
            region = file.regions[position]
            if region.id not in regions or region.is_total:
                regions[region.id] = region
    # A file that has nothing but populations was added for them, so it comes first; then the files of cases.
    populations: dict[str, float] = {}
    for file in sorted(files, key=lambda file: (file.has_counts, "cases" not in file.rows)):
        populations = {
            region.id: region.population for region in file.regions if region.population
        } | populations
    return tuple(replace(region, population=populations.get(region.id)) for region in regions.values())


def _fill_omitted_zeros(values: Floats, first: int, file: Readings, positions: Mapping[str, int]) -> None:
    """Write 0 where the file has no row at all. A row with a blank stays unknown."""
    region = np.array([positions.get(region.id, -1) for region in file.regions])[
        file.rows["region"].to_numpy()
    ]
    day = day_numbers(file.rows) - first
    calendar = np.arange(values.shape[1])
    if not len(day):
        return
    due = (calendar >= day.min()) & (calendar <= day.max())
    if file.period and not np.any((day - day[0]) % file.period):
        due &= (calendar - day[0]) % file.period == 0
    elif file.period:
        due &= np.isin(calendar, day)  # Months are of uneven length.

    inside = (region >= 0) & (day >= 0) & (day < len(calendar))
    has_row = np.zeros(values.shape, dtype=bool)
    has_row[region[inside], day[inside]] = True
    covered = has_row.any(axis=1, keepdims=True)
    if file.reports_late:
        covered = (
            np.logical_or.accumulate(has_row, axis=1)
            & np.logical_or.accumulate(has_row[:, ::-1], axis=1)[:, ::-1]
        )
    values[covered & due & ~has_row & np.isnan(values)] = 0


def _running_totals(cells: Cells, name: str, files: Sequence[Readings], regions: Sequence[Region]) -> Bools:
    is_running = np.array([name in file.cumulative for file in files])[cells.file]
    running, new = (
        np.bincount(cells.region[kind], minlength=len(regions)) > 0 for kind in (is_running, ~is_running)
    )
    for position in np.flatnonzero(running & new).tolist():
        one, other = (
            files[cells.file[kind & (cells.region == position)][0]].name for kind in (is_running, ~is_running)
        )
        raise InputError(
            f"{one} gives the {name} of {regions[position].name} as running totals, and {other} as new "
            "counts. Leave one of them out."
        )
    return running


def _unused(file: Readings, positions: Mapping[str, int]) -> list[str]:
    """A warning if the file has deaths, ICU or tests of regions that have no cases."""
    if "cases" in file.rows or not file.has_counts:
        return []
    regions = (file.regions[position] for position in np.unique(file.rows["region"].to_numpy()))
    names = [region.name for region in regions if region.id not in positions and not region.is_total]
    return (
        [f"{file.name}: no file has cases for {listing(names)}, so those rows are not used."] if names else []
    )
