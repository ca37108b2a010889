"""Which population each region gets, and which figures cannot be one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from episitrep.dataset import Region
from episitrep.places.gazetteer import place
from episitrep.settings.table import TableOptions
from episitrep.sources.notices import listing
from episitrep.sources.panel import Panel
from episitrep.sources.publishers.read import read_published
from episitrep.sources.publishers.recognition import recognise
from episitrep.sources.table.grid import Grid, naming
from episitrep.sources.table.populations import read_populations

People = Mapping[str, float]
"""By region id."""

_UNITS = {"thousands": 1e3, "millions": 1e6}
_OTHER_YEAR = 1.5
"""The most by which a place's population of another year is taken to differ from the bundled one."""
_FEWEST_ALIKE = 3
"""One or two catchment areas may hold a thousandth of their regions' people by chance."""
_MOSTLY = 0.75
_FEW = 0.1
"""If more of the regions than this have impossible figures, the others' are no better."""


def with_populations(panel: Panel, given: People, only: Sequence[str]) -> Panel:
    """A region's population is the `given` one, else its file's, else the bundled one of all its people.

    That one does not apply to counts of `only` some people.
    """
    panel = replace(panel, of_everyone=not only)
    given, warnings = _credible(given, panel, "--population")
    stated = {r.id: r.population for r in panel.regions if r.population}
    own, doubts = (stated, []) if all(panel.credits) else _credible(stated, panel, "the table")
    warnings += doubts if stated.keys() - given.keys() else []
    regions = []
    for region in panel.regions:
        people = given.get(region.id) or own.get(region.id) or (None if only else _bundled(region.id))
        regions.append(replace(region, population=people))
    if only and (lacking := [r.name for r in regions if not r.population and place(r.id)]):
        warnings.append(
            f"There are no rates for {listing(lacking)}, since the counts are of only some people "
            f"({', '.join(only)}). Give their number with --population."
        )
    strata = {
        id: tuple(replace(part, population=None) for part in parts) if id in stated.keys() - own else parts
        for id, parts in panel.strata.items()
    }
    return replace(panel, regions=tuple(regions), strata=strata, warnings=(*panel.warnings, *warnings))


def given_populations(
    name: str, grids: Sequence[Grid], regions: Sequence[Region], options: TableOptions
) -> tuple[People, list[str]]:
    """Those in the tables of the --population file, and what to warn of."""
    given: dict[str, float] = {}
    warnings: list[str] = []
    for grid in grids:
        with naming(grid.name):
            match = recognise(grid, None)
            readings = read_published(match, grid, options, None) if match and not match.missing else None
            published = {r.id: r.population for r in readings.regions if r.population} if readings else {}
            if readings and any(region.id in published for region in regions):
                given |= published
                warnings += readings.warnings
            else:
                given |= read_populations(grid, options, regions)
    if lacking := [region.name for region in regions if region.id not in given and not region.is_total]:
        warnings.append(f"{name}: it gives no population for {listing(lacking)}.")
    return given, warnings


def _bundled(id: str) -> float | None:
    return known.population if (known := place(id)) else None


def _credible(people: People, panel: Panel, source: str) -> tuple[People, list[str]]:
    """Without shares, thousands and whatever else is no number of people, and what to warn of."""
    names = {region.id: region.name for region in panel.regions}
    people = {id: count for id, count in people.items() if id in names}

    def shown(ids: Sequence[str]) -> str:
        return listing(f"{names[id]} ({people[id]:,.7g})" for id in ids)

    unused = f"The populations in {source} are not used"
    advice = "Give whole numbers of people."
    if shares := [id for id, count in people.items() if count < 1]:
        return {}, [f"{unused}, as they give less than one person for {shown(shares)}. {advice}"]
    warnings = []
    ratios = {
        id: known / count for id, count in people.items() if panel.of_everyone and (known := _bundled(id))
    }
    for word, unit in _UNITS.items():
        scaled = [id for id, ratio in ratios.items() if 1 / _OTHER_YEAR < ratio / unit < _OTHER_YEAR]
        if len(scaled) > _MOSTLY * len(ratios):
            if len(scaled) >= _FEWEST_ALIKE:
                return {}, [f"{unused}, as they are in {word}: {shown(scaled)}. {advice}"]
            warnings = [
                f"The population of {shown(scaled)} in {source} may be in {word}, which would make its "
                f"rates {unit:,.0f} times too high. {advice}"
            ]
    peaks = _peaks(panel, people)
    outnumbered = [id for id, count in people.items() if peaks[id] > count]
    cause = f"a single date has more {panel.subject.measure} than there are people in {shown(outnumbered)}"
    if len(outnumbered) > _FEW * len(people):
        return {}, [f"{unused}, as {cause}. {advice}"]
    if outnumbered:
        warnings.append(f"A population in {source} is not used, as {cause}. Check both.")
    return {id: count for id, count in people.items() if id not in outnumbered}, warnings


def _peaks(panel: Panel, among: People) -> dict[str, float]:
    """The largest new count of each region. A first running total may be of years, and is not one."""
    cases, peaks = panel.measures["cases"], {}
    for region, values, runs in zip(panel.regions, cases.values, cases.cumulative, strict=True):
        if region.id in among:
            reported = values[~np.isnan(values)]
            peaks[region.id] = float((np.diff(reported) if runs else reported).max(initial=0))
    return peaks
