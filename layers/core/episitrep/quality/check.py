"""The checks of a whole panel, in their order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from episitrep.dataset import Dataset, Group, Region, RegionSeries
from episitrep.models.arrays import Bools, Floats
from episitrep.models.cleaning import Cleaning, clean
from episitrep.models.counts import Counts
from episitrep.models.revisions import Revisions
from episitrep.models.totals import add_up
from episitrep.models.withheld import Withheld
from episitrep.quality.flags import Calendar, case_flags, death_flags, withheld_flags
from episitrep.quality.grouping import group_regions
from episitrep.quality.incomplete import incomplete_days
from episitrep.quality.strata import strata_of_total
from episitrep.quality.support import support_flags
from episitrep.quality.total_flags import absent_from_total, total_flags, withheld_in_total
from episitrep.sources.panel import Panel

LONGEST_PERIOD = 366


def check(panel: Panel) -> Dataset:
    """Totals come first, then the regions in the panel's order."""
    period = _first_period(panel)
    lead_in = period - 1
    calendar = Calendar(
        start=panel.start - timedelta(days=lead_in),
        end=panel.measures["cases"].values.shape[1] + lead_in - 1,
        incomplete_days=incomplete_days(panel, period),
        dated_by=panel.dated_by,
        is_declared=panel.incomplete_days is not None,
    )
    members = {region.id: _region(panel, at, region, calendar) for at, region in enumerate(panel.regions)}
    cases = {id: member.series.cases.total or 0 for id, member in members.items()}
    grouping = group_regions(
        panel.regions,
        cases,
        panel.whole,
        with_totals=panel.with_totals,
        of_everyone=panel.of_everyone,
        country=panel.country,
    )
    series = {region.id: replace(members[region.id].series, region=region) for region in grouping.regions}
    for total, ids in grouping.sums:
        parts = [replace(members[id], series=series[id]) for id in ids]
        series[total.id] = _total(total, parts, calendar, panel.subject.measure)
    for group in grouping.groups:
        if group.total and group.total in members:
            series[group.total] = _given_total(
                panel, series[group.total], [series[id] for id in group.members], calendar
            )
    names = _group_names(grouping.groups)
    order = dict.fromkeys([*(group.total for group in grouping.groups if group.total), *series])
    return Dataset(
        subject=panel.subject,
        start=calendar.start,
        date=calendar.start + timedelta(days=calendar.end),
        series=tuple(replace(series[id], groups=tuple(names.get(id, ()))) for id in order),
        groups=grouping.groups,
        warnings=(*panel.warnings, *grouping.warnings),
        dated_by=panel.dated_by,
        denominator=panel.denominator,
        extracted_on=panel.extracted_on,
    )


def _first_period(panel: Panel) -> int:
    """The days that the first report covers. The calendar starts with them, not on its date."""
    days = np.flatnonzero(~np.isnan(panel.measures["cases"].values).all(axis=0))
    return panel.period or int(np.diff(days[:5]).min(initial=LONGEST_PERIOD) if len(days) > 1 else 1)


@dataclass(frozen=True)
class _Member:
    """A region's series, and what it adds to a total. They differ where counts are withheld."""

    series: RegionSeries
    cases: Counts
    withheld: Bools | None = None
    """The days that its withheld reports of cases cover."""


def _region(panel: Panel, position: int, region: Region, calendar: Calendar, last_days: int = 0) -> _Member:
    """Its `last_days` are incomplete, even if the dataset's are not."""

    def on_calendar(values: Floats | None) -> Floats | None:
        if values is None or np.isnan(values[position]).all():
            return None
        return np.concatenate([np.full(calendar.end + 1 - values.shape[1], np.nan), values[position]])

    def cleaned(name: str) -> tuple[Cleaning, Withheld | None] | None:
        if not (measure := panel.measures.get(name)):
            return None
        values, most, withheld = on_calendar(measure.values), on_calendar(measure.withheld), None
        cumulative = bool(measure.cumulative[position])
        if most is not None:
            withheld = Withheld.of(most * np.nan if values is None else values, most, cumulative)
            values = withheld.stand_ins
        if values is None:
            return None
        found = clean(
            values,
            cumulative,
            period=panel.period,
            zeros_are_final=panel.omits_zeros,
            incomplete_days=max(calendar.incomplete_days, last_days),
        )
        return found, withheld

    def own(found: Cleaning, withheld: Withheld | None) -> Cleaning:
        return replace(found, counts=withheld.for_the_region(found.counts)) if withheld else found

    whole, withheld = cleaned("cases") or (clean(np.full(calendar.end + 1, np.nan)), None)
    cases, noun = own(whole, withheld), panel.subject.measure
    deaths, tests = (own(*found) if (found := cleaned(name)) else None for name in ("deaths", "tests"))
    icu = on_calendar(panel.measures["icu"].values) if "icu" in panel.measures else None
    covered = withheld.covered(whole.counts) if withheld else None
    lead_in, revisions = (panel.start - calendar.start).days, panel.revisions.get(region.id)
    status, is_rate = calendar.status(cases.counts), panel.subject.is_rate
    series = RegionSeries(
        region=region,
        start=calendar.start,
        status=status,
        cases=cases.counts,
        deaths=deaths.counts if deaths else None,
        icu=None if icu is None else np.where(icu >= 0, icu, np.nan),
        tests=tests.counts.daily if tests else None,
        flags=(
            *case_flags(cases, calendar, noun, covered),
            *(withheld_flags(withheld.cells, cases.counts, calendar, noun) if withheld else ()),
            *(support_flags(cases.counts, calendar, noun, is_rate=is_rate) if status == "ok" else ()),
            *(death_flags(deaths, calendar) if deaths else ()),
            *panel.flags.get(region.id, ()),
        ),
        filling_to=calendar.filling_to(cases.counts),
        strata=tuple(stratum.shifted(lead_in) for stratum in panel.strata.get(region.id, ())),
        revisions=revisions and revisions.shifted(lead_in),
    )
    return _Member(series, withheld.for_a_total(whole.counts) if withheld else cases.counts, covered)


def _given_total(
    panel: Panel, total: RegionSeries, parts: Sequence[RegionSeries], calendar: Calendar
) -> RegionSeries:
    """If the file added it up without its late members, it waits for them as one added up here would."""
    if not (flag := absent_from_total(total, parts)):
        return total
    whole = add_up([part.cases for part in parts], [part.status != "ok" for part in parts]).last
    if 0 <= whole < total.cases.last:
        position = [region.id for region in panel.regions].index(total.region.id)
        total = _region(panel, position, total.region, calendar, calendar.end - whole).series
        flag = replace(flag, name="pending")
    return replace(total, flags=(*total.flags, flag))


def _total(region: Region, members: Sequence[_Member], calendar: Calendar, noun: str) -> RegionSeries:
    parts = [member.series for member in members]
    cases = add_up([member.cases for member in members], [part.status != "ok" for part in parts])
    mortal = [part.deaths for part in parts if part.deaths]
    deaths = add_up(mortal, [calendar.status(counts) != "ok" for counts in mortal]) if mortal else None
    # Only a part with people or cases can be missed.
    weighty = [part for part in parts if part.region.population or part.cases.total]
    revised = [part.revisions for part in parts if part.revisions]
    withheld = [member.withheld for member in members if member.withheld is not None]
    return RegionSeries(
        region=region,
        start=calendar.start,
        status=calendar.status(cases),
        cases=cases,
        deaths=deaths,
        icu=_sum_of_all([part.icu for part in weighty]),
        tests=_sum_of_all([part.tests for part in weighty]),
        flags=(
            *total_flags(cases, weighty, calendar, noun, np.any(withheld, axis=0) if withheld else None),
            *withheld_in_total(parts),
        ),
        coverage=_coverage(parts, calendar) if any(part.region.population for part in parts) else None,
        filling_to=calendar.filling_to(cases),
        strata=strata_of_total(parts),
        revisions=Revisions.together(revised) if revised else None,
    )


def _sum_of_all(parts: Sequence[Floats | None]) -> Floats | None:
    """The sum on the days when every part is known."""
    known = [part for part in parts if part is not None]
    if not known or len(known) < len(parts):
        return None
    total: Floats = np.sum(known, axis=0)
    return None if np.isnan(total).all() else total


def _coverage(parts: Sequence[RegionSeries], calendar: Calendar) -> Floats:
    people = np.zeros(calendar.end + 1)
    for part in parts:
        people[: None if part.status == "ok" else part.cases.last + 1] += part.region.population or 0
    return people / sum(part.region.population or 0 for part in parts)


def _group_names(groups: Sequence[Group]) -> Mapping[str, list[str]]:
    names: dict[str, list[str]] = {}
    for group in groups:
        for id in group.members:
            names.setdefault(id, []).append(group.name)
    return names
