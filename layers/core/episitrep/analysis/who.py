"""The first screen's answer to who the cases are."""

from collections.abc import Iterator, Sequence

from episitrep.analysis.sentences import counted, joined
from episitrep.documents.person import UNKNOWN_STRATUM, Breakdown, age_text
from episitrep.documents.region import RegionDocument
from episitrep.documents.situation import Answer
from episitrep.documents.wording import capitalised, number_text
from episitrep.models.indicators import PER

FEWEST_FOR_A_SHARE = 20
"""Among fewer cases, counts are given and no percentage."""
MOST_SUBTYPES = 3


def _count(value: float) -> str:
    return number_text(value, "count")


def who(region: RegionDocument, since: str) -> Answer | None:
    """`since` says when the region's total began. An outbreak's is plain from the answers before."""
    strata: dict[str, list[Breakdown]] = {}
    for one in region.breakdowns:
        strata.setdefault(one.by, []).append(one)
    # A season's own week says more than several years together.
    of_week = region.kind != "outbreak" and (region.cases_7d or 0) >= FEWEST_FOR_A_SHARE
    of_week = of_week and not _has_hidden(strata.get("age", ()), of_week)
    whole = "so far" if region.kind == "outbreak" else since
    figure, ages = _ages(region, strata.get("age", ()), of_week, whole)
    sentences = [*ages]
    for by in ("sex", "subtype", "status", "origin", "admitted"):
        sentences += _shares(region, by, strata.get(by, ()), of_week and by == "subtype", whole)
    return (
        Answer(topic="who", heading="Who", figure=figure, field=None, text=" ".join(sentences))
        if sentences
        else None
    )


def _field(of_week: bool) -> str:
    return "cases_7d" if of_week else "cases"


def _has_hidden(strata: Sequence[Breakdown], of_week: bool) -> bool:
    return any(_field(of_week) in one.hidden for one in strata)


def _known(strata: Sequence[Breakdown], of_week: bool) -> tuple[dict[str, float], float | None]:
    """The counts that are known and not zero, from the largest; and the count of the unknown stratum."""
    counts = {one.stratum: one.cases_7d if of_week else one.cases for one in strata}
    unknown = counts.pop(UNKNOWN_STRATUM, 0)
    known = {name: count for name, count in counts.items() if count and count > 0}
    return dict(sorted(known.items(), key=lambda entry: -entry[1])), unknown


def _ages(
    region: RegionDocument, strata: Sequence[Breakdown], of_week: bool, whole: str
) -> tuple[str | None, list[str]]:
    known, unknown = _known(strata, of_week)
    everyone = region.cases_7d if of_week else region.cases
    if not known or not everyone:
        return None, []
    period, measure = "in these 7 days" if of_week else whole, region.measure
    among = "Among the ages that are not hidden, " * _has_hidden(strata, of_week)
    rates = {
        one.stratum: (one.rate_7d if of_week else one.attack_rate) or 0
        for one in strata
        if one.population and one.stratum in known
    }
    top = max(rates, key=rates.__getitem__, default=None)
    if top and len(rates) == len(known) and known[top] >= FEWEST_FOR_A_SHARE and region.population:
        overall = number_text(everyone / region.population * PER, "rate")
        text = (
            f"{among}the rate {period} is highest at age {age_text(top)}: "
            f"{number_text(rates[top], 'rate')} per 100,000 ({counted(known[top], measure)}), "
            f"against {overall} at all ages."
        )
    else:
        most = max(known.values())
        tied = [age for age, count in known.items() if count == most]
        top = tied[0] if len(tied) == 1 else None
        text = (
            f"{among}the age group{' ' if top else 's '}with most {measure} {period} "
            f"{'is' if top else 'are'} {joined([age_text(age) for age in tied])}: "
            f"{_count(most)}{'' if top else ' each'} of {_count(everyone)}."
        )
    missing = [f"Age is unknown for {_count(unknown)}."] if unknown else []
    return top and f"Age {age_text(top)}", [capitalised(text), *missing]


def _shares(
    region: RegionDocument, by: str, strata: Sequence[Breakdown], of_week: bool, whole: str
) -> Iterator[str]:
    known, unknown = _known(strata, of_week)
    if by == "admitted":
        if "yes" in known:
            yield f"Admitted to hospital: {_count(known['yes'])}."
        return
    if not known or any(getattr(one, _field(of_week)) is None for one in strata):
        return
    parts = [f"{_count(count)} {name}" for name, count in list(known.items())[:MOST_SUBTYPES]]
    if rest := sum(list(known.values())[MOST_SUBTYPES:]):
        parts.append(f"{_count(rest)} other")
    if unknown:
        parts.append(f"{_count(unknown)} unknown")
    period = " in these 7 days" if of_week else f" {whole}" * (region.kind != "outbreak")
    yield f"By {by}{period}: {joined(parts)}."
