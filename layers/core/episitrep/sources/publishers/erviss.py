"""ECDC's ERVISS: a row for each country, ISO week, pathogen, indicator and age group or subtype."""

from dataclasses import replace

from episitrep.dataset import Region
from episitrep.settings.disease import Subject
from episitrep.sources.catalogue import ERVISS
from episitrep.sources.notices import listing
from episitrep.sources.publishers.layout import Layout, Sheet, possible_tests, with_strata
from episitrep.sources.publishers.territories import COUNTRIES, locate, unlisted
from episitrep.sources.readings import Readings
from episitrep.sources.table.questions import Question

_DISEASES = {"Influenza": "Influenza", "RSV": "RSV", "SARS-CoV-2": "COVID-19"}
_COUNTED = {
    "detections": "detections",
    "hospitaladmissions": "admissions",
    "ICUadmissions": "ICU admissions",
    "deaths": "deaths",
}
"""By indicator, the most wanted first. The deaths are not only of those admitted, so they stand alone."""
_TOTAL = "total"
_UNION = "EU/EEA"
_OTHER_UNITS = dict.fromkeys(("CY", "LU", "MT"), "per 100 consultations") | {
    "FI": "per 100,000 consultations"
}
"""From ECDC's notes on the files. The other countries' rates are per 100,000 people."""


def _read(sheet: Sheet) -> Readings | None:
    sheet = _one_pathogen(sheet)
    indicators = sheet.labels("indicator")
    counted = next((name for name in _COUNTED if (indicators == name).any()), None)
    if counted is None or sheet.labels("system").nunique() > 1 or _has_only_some_ages(sheet):
        return None
    has_counts = sheet.text("region").isin(sheet.text("region")[indicators == counted].unique())
    sheet = sheet.only(has_counts & indicators.isin([counted, "tests"]))
    values, is_count = sheet.numbers("cases"), sheet.labels("indicator") == counted
    ages, subtypes = sheet.labels("group"), sheet.labels("subtype")
    all_ages = (ages == _TOTAL) | (ages.nunique() == 1)
    all_types = sheet.labels("type") == sheet.labels("pathogen") if "type" in sheet else ages.notna()
    counts = {"cases": values.where(is_count & all_ages & all_types)}
    if not is_count.all():
        cases = counts["cases"].groupby([sheet.text("region"), sheet.text("date")]).transform("max")
        counts["tests"] = possible_tests(values.where(~is_count & all_ages & all_types), cases)

    pathogen, system = sheet.labels("pathogen").iloc[0], sheet.labels("system").iloc[0]
    readings = sheet.readings(
        locate(COUNTRIES, sheet.text("region"), special=_union),
        sheet.dates(),
        counts,
        f"{system} {_COUNTED[counted]} of {pathogen}, by ISO week",
        subject=Subject(_DISEASES.get(pathogen, pathogen), _COUNTED[counted]),
        weekly=True,
    )
    readings = with_strata(readings, "age", values.where(is_count & all_types & ~all_ages), ages)
    of_subtype = is_count & all_ages & ~all_types & (subtypes != _TOTAL)
    readings = with_strata(readings, "subtype", values.where(of_subtype), subtypes)
    return replace(readings, is_sample=system.lower() != "non-sentinel")


def _consultation_rates(sheet: Sheet) -> Readings | None:
    if (all_ages := sheet.labels("group") == _TOTAL).any():
        sheet = sheet.only(all_ages)
    indicators = sheet.labels("indicator")
    syndromes = {name: name.removesuffix("consultationrate") for name in sorted(indicators.unique())}
    if _has_only_some_ages(sheet) or not set(syndromes.values()) <= {"ILI", "ARI"}:
        return None
    if len(syndromes) > 1 and "erviss-ili" not in sheet.label:
        condition = f"{sheet.headers['indicator']}={max(syndromes)}"
        raise Question(
            f"it has {listing(syndromes)}. Choose one with --where {condition}.", {"where": (condition,)}
        )
    sheet = sheet.only(indicators == max(syndromes))
    located = locate(COUNTRIES, sheet.text("region"))
    regions = tuple(
        replace(region, name=f"{region.name} ({_OTHER_UNITS[region.id]})")
        if region.id in _OTHER_UNITS
        else region
        for region in located.regions
    )
    syndrome = syndromes[max(syndromes)]
    return sheet.readings(
        replace(located, regions=regions),
        sheet.dates(),
        sheet.counts(),
        f"{syndrome} consultations per 100,000 people, or as a country's name says, by ISO week",
        subject=Subject(syndrome, "rates", is_rate=True),
        weekly=True,
    )


def _union(name: str) -> Region | None:
    return unlisted(name, is_total=True) if name == _UNION else None


def _one_pathogen(sheet: Sheet) -> Sheet:
    """The only one, or the one that the feed's name or the file's speaks of."""
    pathogens = sheet.labels("pathogen")
    names = pathogens.unique().tolist()
    named = [name for name in names if _DISEASES.get(name, name) == sheet.disease(None)]
    if len(names) > 1 and not named:
        header = sheet.headers["pathogen"]
        raise Question(
            f"it has {listing(names)}, and a report is of one. Choose it with --where {header}={names[0]}.",
            {"where": (f"{header}={names[0]}",)},
        )
    return sheet.only(pathogens == (named or names)[0])


def _has_only_some_ages(sheet: Sheet) -> bool:
    """Then they must be added up, as in any other table."""
    ages = set(sheet.labels("group"))
    return len(ages) > 1 and _TOTAL not in ages


LAYOUTS = (
    Layout(
        "ECDC's ERVISS",
        ERVISS,
        _read,
        ("survtype", "countryname", "yearweek", "pathogen", "indicator", "value"),
        {
            "system": "survtype",
            "region": "countryname",
            "date": "yearweek",
            "pathogen": "pathogen",
            "indicator": "indicator",
            "cases": "value",
        },
        {"group": "age", "type": "pathogentype", "subtype": "pathogensubtype"},
        quorum=6,
    ),
    Layout(
        "ECDC's ERVISS consultation rates",
        ERVISS,
        _consultation_rates,
        ("survtype", "countryname", "yearweek", "indicator", "age", "value"),
        {
            "region": "countryname",
            "date": "yearweek",
            "indicator": "indicator",
            "group": "age",
            "cases": "value",
        },
        quorum=6,
    ),
)
