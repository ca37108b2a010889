import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from episitrep.analysis.context import Context
from episitrep.dataset import Flag, Stratum
from episitrep.places.groups import known_groups
from episitrep.quality.check import check
from episitrep.settings.dataset import DatasetSettings
from episitrep.settings.disease import Subject
from tests.counts import NAN, panel_of, weekly_totals, write_counts
from tests.pictures import document_of, documents_of
from tests.reports import episitrep, latest, load

pytestmark = pytest.mark.usefixtures("no_pictures")
CHOLERA = Subject("Cholera")


def said(topic, cases, deaths=None, subject=CHOLERA, **more):
    answers = document_of(cases, deaths, subject=subject, **more).answers
    return next((answer.text for answer in answers if answer.topic == topic), None)


def weeks(*totals):
    return weekly_totals(np.repeat(totals, 7) / 7).round()


@pytest.mark.parametrize(
    ("before", "now", "words"),
    [
        (200, 250, "250 cases in the 7 days to 31 Jan 2021, up 25% from 200 the week before."),
        (20, 15, "15 cases in the 7 days to 31 Jan 2021, down 25% from 20 the week before."),
        (19, 38, "38 cases in the 7 days to 31 Jan 2021, up from 19 the week before."),
        (0, 1, "1 case in the 7 days to 31 Jan 2021, up from none the week before: too few to tell"),
        (6, 6, "6 cases in the 7 days to 31 Jan 2021, the same as the week before."),
        (0, 0, "No cases in the 7 days to 31 Jan 2021."),
    ],
)
def test_the_week_is_set_against_the_one_before_in_per_cent_only_if_that_had_enough(before, now, words):
    assert said("week", weeks(before, before, before, now)).startswith(words)


def test_a_week_that_the_data_only_partly_cover_is_not_compared():
    assert "week before" not in said("week", [10] * 13)
    assert "the same as the week before" in said("week", [10] * 14)


def test_monthly_counts_are_told_by_the_month():
    cases = np.full(120, NAN)
    cases[[30, 58, 89, 119]] = 10, 20, 30, 45
    assert said("week", cases).startswith(
        "45 cases in the month to 3 May 2021, up 50% from 30 the month before."
    )


def test_a_region_that_has_stopped_gives_no_count_for_the_week():
    stopped = documents_of({"a": [50] * 30 + [NAN] * 30, "b": [50] * 60})["a"]
    assert (stopped.answers[0].figure, "2 Feb 2021" in stopped.answers[0].text) == ("Not current", True)


def test_deaths_come_with_their_first_day_and_a_fatality_only_among_enough_cases():
    assert (
        said("deaths", [2] * 10, [1] + [0] * 9)
        == "1 death and 20 cases since 4 Jan 2021: a crude fatality of 5.0%. "
        "No deaths in the 7 days to 13 Jan."
    )
    assert said("deaths", [1] + [2] * 9, [0] * 9 + [1]) == (
        "1 death and 19 cases since 4 Jan 2021. 1 death in the 7 days to 13 Jan."
    )
    assert said("deaths", [2] * 10) is None


def ages(*groups):
    return {
        "a": tuple(
            Stratum("age", name, np.array([9]), np.array([1.0 * n]), None, people)
            for name, n, people in groups
        )
    }


def test_with_populations_the_age_with_the_highest_rate_leads_and_otherwise_the_largest():
    text = said("who", [10] * 10, strata=ages(("0-4", 30, 50_000), ("5+", 65, 950_000), (None, 5, None)))
    assert text == (
        "The rate so far is highest at age 0-4: 60.0 per 100,000 (30 cases), against 10.0 at all ages. "
        "Age is unknown for 5."
    )
    text = said("who", [10] * 10, strata=ages(("0-4", 30, None), ("5+", 70, None)))
    assert text == "The age group with most cases so far is 5+: 70 of 100."


def test_the_pyramid_and_its_remainder_add_up_to_the_region():
    cells = {
        "age": {"10-19": 40, "<1": 55, None: 5},
        "age_sex": {"<1 male": 50, "10-19 female": 40, None: 10},
    }
    strata = [
        Stratum(by, name, np.array([9]), np.array([1.0 * n]))
        for by, own in cells.items()
        for name, n in own.items()
    ]
    pyramid = document_of([10] * 10, strata={"a": tuple(strata)}).person.pyramid
    assert vars(pyramid) == {"ages": ["<1", "10-19"], "male": [50, 0], "female": [0, 40], "others": 10}


def test_the_outlook_gives_the_forecasts_own_quantiles_to_two_digits():
    document = document_of([1234] * 70, subject=CHOLERA)
    quantiles = document.forecast.cases[0].quantiles
    median, lower, upper = (f"{float(f'{quantiles[at]:.2g}'):,.0f}" for at in (11, 1, 21))
    assert f"21 Mar 2021, expect about {median} cases ({lower} to {upper})" in document.answers[-1].text


@pytest.mark.parametrize(
    ("subject", "cases", "kind"),
    [
        (Subject("COVID-19"), [5] * 30, "biocom"),
        (Subject("COVID-19", "admissions"), [5] * 30, "outbreak"),
        (Subject("Influenza"), weeks(5, 6, 7), "seasonal"),
        (Subject("Influenza"), [5] * 183, "seasonal"),
        (Subject("Influenza"), [5] * 182, "outbreak"),
        (Subject("Ebola"), weeks(*[5] * 60), "outbreak"),
    ],
)
def test_the_kind_follows_the_disease_and_the_data_unless_it_is_set(subject, cases, kind):
    dataset, settings = check(panel_of(cases, subject=subject)), DatasetSettings()
    assert Context.of(dataset, settings).kind == kind
    assert Context.of(dataset, replace(settings, kind="biocom")).kind == "biocom"


def test_a_summary_answers_in_order_and_the_list_of_datasets_has_its_figure(tmp_path):
    counts = write_counts(tmp_path / "counts.csv", ("North", "South"), days=30)
    assert episitrep("run", counts, "--out", tmp_path / "out", "--disease", "Ebola") == 0
    summary = latest(tmp_path / "out", "counts")
    total, north, south = summary["regions"]
    situation = summary["groups"][0]["situation"]
    assert (situation["title"], situation["period"]) == ("Ebola cases", "4 Jan 2021 to 2 Feb 2021")
    texts = {answer["topic"]: answer["text"] for answer in situation["answers"]}
    assert [topic for topic in texts if topic != "unusual"] == ["week", "deaths", "where", "next"]
    assert (
        f"South ({south['cases_7d']:,}) and North ({north['cases_7d']:,}). Cases are rising in 2 regions."
        in texts["where"]
    )
    (listed,) = load(tmp_path / "out/api/v1/datasets.json")["datasets"]
    assert (listed["glance"]["figure"], listed["glance"]["trend"]) == (
        f"Cases in 7 days: {total['cases_7d']:,}",
        "rising",
    )


@pytest.mark.parametrize(
    ("cases", "opening"),
    [
        ([50] * 70, None),
        ([2] * 10 + [0] * 8, "No cases for 8 days"),
        ([0] * 20 + [1], "First cases: 1 on 24 Jan."),
    ],
)
def test_a_steady_outbreak_is_not_called_usual_but_its_start_and_end_are_told(cases, opening):
    text = said("unusual", cases)
    assert text is None if opening is None else text.startswith(opening)


def first_screen(tmp_path, rows, *options):
    path = tmp_path / "counts.csv"
    path.write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    assert episitrep("run", path, "--out", tmp_path / "out", *options) == 0
    answers = latest(tmp_path / "out", "counts")["groups"][0]["situation"]["answers"]
    return {answer["topic"]: f"{answer['figure']} | {answer['text']}" for answer in answers}


def day(number):
    return date(2024, 1, 1) + timedelta(days=number)


def test_where_names_the_newly_affected_and_counts_no_unknown_as_a_region(tmp_path):
    daily = {"North": [9] * 70, "Unknown": [1] * 70, "East": [0] * 69 + [2], "West": [0] * 70}
    rows = [(day(at), name, count) for name, counts in daily.items() for at, count in enumerate(counts)]
    texts = first_screen(tmp_path, [("date", "region", "new_cases"), *rows], "--disease", "Cholera")
    assert texts["where"] == (
        "2 of 3 | 2 of 3 regions had cases in these 7 days: North (63) and East (2). "
        "The region is unknown for 7 more. Newly affected: East."
    )
    assert texts["unusual"] == "1 region | Cases are new or higher than expected in East."


def test_where_is_of_the_last_month_for_monthly_counts(tmp_path):
    rows = [
        (f"2023-{n:02}", name, count) for n in range(1, 13) for name, count in (("A", 50 - n), ("B", 4 * n))
    ]
    texts = first_screen(tmp_path, [("month", "region", "new_cases"), *rows])
    assert "had cases in that month: B (48) and A (38)." in texts["where"]


@pytest.mark.parametrize(
    ("days", "words"),
    [
        (30, "in the 7 days to 27 Jan 2024, the same .* still being filled in, with 6 so far"),
        (8, "16 cases so far, to 8 Jan 2024. The days after 5 Jan are still being filled in"),
    ],
)
def test_the_cases_of_the_days_that_are_being_filled_in_are_told(tmp_path, days, words):
    rows = [("date", "new_cases"), *((day(at), 2) for at in range(days))]
    assert re.search(words, first_screen(tmp_path, rows, "--incomplete-days", 3)["week"])


def test_a_rate_is_not_called_a_count_or_rounded_to_one():
    rates = weekly_totals(np.repeat([0.2, 0.2, 0.3, 0.45], 7) / 7)
    text = said("week", rates, subject=Subject("Influenza", "rates", is_rate=True))
    assert text.startswith("A rate of 0.45 in the 7 days to 31 Jan 2021")


def test_a_total_says_whom_it_leaves_out_and_takes_no_missing_deaths_for_none():
    cases, deaths = {"a": [50] * 60, "b": [50] * 60}, {"a": [2] * 30 + [NAN] * 30, "b": [0] * 60}
    texts = {one.topic: one.text for one in documents_of(cases, deaths)["total"].answers}
    assert "7 days" not in texts["deaths"] and "leaves out" not in texts["week"]
    stopped = documents_of(cases | {"a": [50] * 20 + [NAN] * 40})["total"]
    assert "This leaves out regions that have stopped reporting." in stopped.answers[0].text


@pytest.mark.parametrize(
    ("cases", "ending"),
    [
        ([3] * 55 + [120], "counts may well pass this range."),
        ([60] * 42 + [1, 2] * 7, "the true counts will be far higher."),
        ([60] * 56, "recent weeks."),
    ],
)
def test_the_outlook_names_a_doubt_about_the_last_reports(cases, ending):
    assert said("next", cases).endswith(ending)


@pytest.mark.parametrize(("disease", "first"), [("measles", "world"), ("COVID-19", "eu-efta-uk")])
def test_only_the_daily_report_on_covid_opens_on_europe(tmp_path, disease, first):
    europe = sorted(known_groups()[0].members)[:16]
    rows = [f"{day(at)},{code},5" for at in range(15) for code in (*europe, "BR", "JP")]
    (path := tmp_path / "in.csv").write_text("\n".join(["date,country,cases", *rows]))
    episitrep("run", path, "--disease", disease, "--name", "x", "--out", tmp_path / "out")
    assert latest(tmp_path / "out", "x")["groups"][0]["id"] == first


@pytest.mark.parametrize(("missing", "opening"), [(-3, "An estimated 70 cases in"), (-10, "70 cases in")])
def test_a_week_with_a_missing_day_is_called_an_estimate(missing, opening):
    cases = np.full(40, 10.0)
    cases[missing] = NAN
    assert said("week", cases).startswith(opening)


@pytest.mark.parametrize(("deaths", "words"), [(1, ": a crude fatality of at most 50.0%."), (3, "2021.")])
def test_deaths_that_may_be_of_other_cases_give_only_an_upper_limit(deaths, words):
    flags = {"a": (Flag("deaths_of_other_cases", "", ("cfr_crude",)),)}
    text = said("deaths", [2] * 30, [deaths] * 30, flags=flags)
    assert f"{words} The deaths may include those of cases that are not counted." in text
