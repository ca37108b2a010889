"""Kinds of table that were misread or asked about when they were first met."""

from datetime import date
from itertools import product

import numpy as np
import pytest

from episitrep.sources.table.apply.counts import Track
from episitrep.sources.table.guess.running import looks_cumulative
from tests.sources.table.tables import (
    CASES,
    DAYS,
    DEATHS,
    TOTALS,
    dates,
    long_rows,
    new_counts,
    read,
    refusal,
    running,
    strata,
    totals,
)

HEADER = ["date", "region", "cases", "deaths"]


def warned(panel, words):
    return any(words in warning for warning in panel.warnings)


def by_region(header, series):
    rows = [[day, name, own[at]] for name, own in series.items() for at, day in enumerate(DAYS[: len(own)])]
    return [["date", "district", header], *rows]


REVISED = {
    "Hill": [60, 60, 91, 89, 97, 110, 115, 122, 122, 122, 121, 130],
    "Vale": [40, 40, 36, 44, 90, 120, 118, 140, 140, 140, 140, 139],
    "Port": [25, 25, 25, 24, 26, 26, 30, 30, 31, 31, 31, 33],
}


@pytest.mark.parametrize("header", ["total_cases", "cases"])
def test_running_totals_that_are_often_revised_by_a_few_are_not_new_counts(header):
    assert totals(read(by_region(header, REVISED))) == {"Hill": 130, "Vale": 139, "Port": 33}


def test_noisy_new_counts_are_never_taken_for_revised_running_totals():
    random = np.random.default_rng(1)
    for level, growth in [(30, 1), (3000, 1), (30, 1.03), (300, 1.02), (200, 0.97)]:
        series = {name: random.poisson(level * growth ** np.arange(40)).tolist() for name in ("Hill", "Vale")}
        assert new_counts(read(by_region("cases", series))) == series


@pytest.mark.parametrize("step", [1, 7])
@pytest.mark.parametrize("shape", ["flat", "slow", "growing", "plateau", "wave"])
def test_the_scatter_of_new_counts_is_never_taken_for_revision(shape, step):
    random = np.random.default_rng(step)
    for length, level, regions, spread, _ in product([14, 60], [5, 30, 3000], [1, 5], [0, 0.2], range(4)):
        time = np.linspace(0, 1, length)
        curve = {
            "flat": np.ones(length),
            "slow": 1 + time,
            "growing": np.exp(3 * time),
            "plateau": 10 / (1 + np.exp(4 - 12 * time)),
            "wave": 10 * np.exp(-((4 * time - 2.4) ** 2)),
        }[shape]
        values = random.poisson(level * curve * random.lognormal(0, spread, (regions, length))).ravel()
        days = np.tile(step * np.arange(length), regions)
        track = Track.of(np.repeat(np.arange(regions), length), days, values.astype(float))
        steps = track.steps[track.follows]
        rises, falls = steps[steps > 0], -steps[steps < 0]
        share = len(falls) / np.count_nonzero(steps)
        if share >= 0.15 and len(falls) > 3:
            assert looks_cumulative(track) is False, (length, level, regions, spread, len(rises))


def test_decades_are_age_bands():
    rows = [[day, age, count] for day in DAYS[:3] for age, count in {"0s": 1, "10s": 2, "20s": 4}.items()]
    assert strata(read([["date", "age", "new_cases"], *rows])) == {"age": {"0s": 3, "10s": 6, "20s": 12}}


def test_deaths_by_cases_is_a_ratio_even_while_it_is_zero():
    panel = read("date,new_cases,deaths,deaths_by_cases / 2024-03-01,4,0,0.000 / 2024-03-02,2,0,0.000")
    assert "deaths in 'deaths'" in panel.descriptions[0]


def test_years_under_an_unknown_header_complete_the_date():
    rows = [[2023 + month // 12, month % 12 + 1, 5 + month % 3] for month in range(6, 18)]
    assert dates(read([["aasta", "month", "cases"], *rows]))[::11] == ["2023-07-31", "2024-06-30"]


def test_the_numbers_of_picked_rows_are_not_cases():
    rows = [[100 + at + 30 * (at > 25), day, DEATHS["São Tomás"][at]] for at, day in enumerate(DAYS)]
    assert "there are no cases, only deaths" in refusal([["lfd", "date", "deaths"], *rows])


def test_a_stay_is_dated_by_its_start():
    rows = [[DAYS[at // 3], DAYS[at // 3 + at % 3 + 1], "recovery"] for at in range(12)]
    assert dates(read([["date_start", "date_end", "outcome"], *rows]))[-1] == str(DAYS[3])


def test_the_start_of_the_illness_is_the_onset():
    rows = [[f"a{at}", DAYS[at + at % 2 + 1], DAYS[at], 20 + at] for at in range(6)]
    assert dates(read([["id", "date_admission", "date_debut_maladie", "age"], *rows]))[0] == str(DAYS[0])


def test_negative_tests_among_a_few_tested_cases_are_a_warning_and_among_many_a_question():
    def cases(results):
        return [
            ["id", "onset", "age", "rdt_result"],
            *([f"a{at}", DAYS[at], 30, r] for at, r in enumerate(results)),
        ]

    panel = read(cases(["", "", "Negative", "", "Positive", ""]))
    assert totals(panel) == {"All": 6}
    assert warned(panel, "'Negative' in 'rdt_result' count as cases")
    assert "--where 'rdt_result=...'" in refusal(cases(["Negative", "Positive"] * 3))


def test_the_well_of_a_cohort_have_no_onset_and_raise_no_question():
    panel = read(
        "id,age,meal_time,ill,onset_date / 1,50,8:00 PM,Y,4/19 / 2,31,7:00 PM,N, / 3,8,8:00 PM,Y,4/18"
        " / 4,44,7:30 PM,Y,4/19",
        year=2024,
    )
    assert new_counts(panel) == {"All": [1, 2]}


def test_a_death_of_another_cause_is_named_and_not_counted():
    panel = read(
        "id,onset,outcome / a,2024-03-01,Death / b,2024-03-02,Death other causes / c,2024-03-02,Cured"
    )
    assert totals(panel, "deaths") == {"All": 1}
    assert warned(panel, "'Death other causes'")


@pytest.mark.parametrize("names", [" / ,Location,Case definition,,,", ""])
def test_labels_may_be_named_below_the_dates_or_not_at_all(names):
    rows = "East,Hill,Confirmed,3,1,4 / ,Hill,Probable,1,0,0 / ,Vale,Confirmed,5,2,6 / ,Vale,Probable,0,1,0"
    panel = read(f"By week,,,2024-03-03,2024-03-10,2024-03-17{names} / {rows} / Total,,,9,4,10")
    assert totals(panel) == {"Hill": 9, "Vale": 14, "Total": 23}


def test_a_mistyped_date_is_added_to_its_neighbour_with_a_warning():
    rows = long_rows()
    rows[30][0] = rows[33][0]
    panel = read([HEADER, *rows])
    assert totals(panel) == TOTALS
    assert warned(panel, "lines 32, 35 give different 'cases'")


def test_of_two_running_totals_under_one_name_the_one_that_fits_stands():
    rows = long_rows(cases=running(CASES), deaths=running(DEATHS))
    rows[60][1] = rows[61][1]
    panel = read([HEADER, *rows])
    assert new_counts(panel)["Köln-Süd"] == CASES["Köln-Süd"]
    assert warned(panel, "nearest to the total before it")


def test_a_second_count_in_a_table_that_lacks_no_row_is_still_refused():
    assert "conflicting rows" in refusal([HEADER, *long_rows(), [DAYS[9], "Upper Vale", 999, 0]])


@pytest.mark.parametrize(("header", "total"), [("status", 9), ("hospital", 11)])
def test_cases_that_change_status_count_once_but_a_silent_hospital_keeps_its_total(header, total):
    labels = {"status": ("confirmed", "probable"), "hospital": ("Mercy", "Grace")}[header]
    series = zip(labels, ([3, 3, 4, 7, 7, 9], [2, 2, 2]), strict=True)
    rows = [[day, "Hill", label, n] for label, own in series for day, n in zip(DAYS, own, strict=False)]
    panel = read([["date", "region", header, "cumulative_cases"], *rows], sum_rows=True)
    assert totals(panel) == {"Hill": total}
    assert warned(panel, "another status or place") == (header == "status")


def test_na_among_names_is_the_unknown_place_whose_cases_may_be_placed_later():
    panel = read(by_region("cumulative_cases", {"Hill": [3, 3, 6, 6], "Vale": [8, 8, 8, 9], "NA": [2, 2]}))
    assert totals(panel) == {"Hill": 6, "Vale": 9, "Unknown": 0}


def test_na_among_codes_is_namibia_even_beside_a_total():
    rows = [
        [day, code, 5 + at % 2] for at, day in enumerate(DAYS[:4]) for code in ("NA", "ZA", "BW", "Other")
    ]
    assert "Namibia" in totals(read([["date", "country", "new_cases"], *rows]))


def cases_in(*places):
    rows = [[f"a{at}", DAYS[at], 30, place] for at, place in enumerate(places)]
    return read([["id", "onset", "age", "district"], *rows])


def test_the_commonest_spelling_is_shown_and_the_latest_gives_the_id():
    panel = cases_in("Upper Vale", "Upper Vale", "Eastmoor", "Eastmoor", "UPPER VALE", "East moor")
    assert {r.id: r.name for r in panel.regions} == {"upper-vale": "Upper Vale", "east-moor": "Eastmoor"}


def test_a_rare_name_one_letter_from_a_common_one_is_named_and_kept_apart():
    panel = cases_in(*["Riverside"] * 4, "Riversdie", *["Block A"] * 4, "Block B")
    assert totals(panel) == {"Riverside": 4, "Riversdie": 1, "Block A": 4, "Block B": 1}
    assert warned(panel, "misspelt: 'Riversdie' for 'Riverside'. ")


def test_near_names_that_report_on_the_same_date_are_two_places():
    assert not warned(read(by_region("new_cases", {"Milton": [3, 1, 4, 1], "Melton": [2]})), "misspelt")


@pytest.mark.parametrize(
    ("deaths", "is_flagged"), [("deaths,recovered", True), ("deaths,deaths_confirmed", False)]
)
def test_deaths_beside_uncounted_suspected_cases_are_flagged(deaths, is_flagged):
    rows = [[date(2024, 3, day), 4 + day % 2, 9, 2, 1] for day in range(1, 6)]
    panel = read([["date", "confirmed", "suspected", deaths], *rows], cases_column="confirmed")
    flags = [(flag.name, flag.bears_on) for flag in panel.flags.get("all", ())]
    assert flags == [("deaths_of_other_cases", ("cfr_crude", "cfr"))] * is_flagged
    assert totals(panel, "deaths") == {"All": 10 if is_flagged else 5}


def test_labels_that_each_keep_to_one_region_are_its_parts_under_any_header():
    places = [("Hill", "Ash"), ("Hill", "Elm"), ("Hill", "Oak"), ("Vale", "Fir"), ("Vale", "Yew")]
    rows = [[day, *place, sex, 2] for day in DAYS[:2] for place in places for sex in "FM"]
    assert totals(read([["date", "province", "vald", "sex", "new_cases"], *rows])) == {"Hill": 24, "Vale": 16}


def test_labels_that_every_region_has_are_still_asked_about():
    rows = [
        [day, place, kind, n] for day in DAYS[:2] for place in ("Hill", "Vale") for kind, n in ("a2", "b3")
    ]
    assert "differ in 'allikas'" in refusal([["date", "province", "allikas", "new_cases"], *rows])


def test_a_number_that_goes_with_the_place_does_not_count_people():
    places = [("Hill", 16), ("Vale", 23)]
    rows = [[*places[at % 2], 2024, 1 + at * at % 7, 20 + at, "FM"[at % 3 % 2]] for at in range(14)]
    assert totals(read([["district", "diresa", "year", "week", "age", "sex"], *rows])) == {
        "Hill": 7,
        "Vale": 7,
    }


def test_neither_a_surface_nor_a_grade_is_the_region():
    places = {"Hill": (900, "low"), "Vale": (750, "low"), "Port": (31, "high")}
    rows = [
        [name, day, 3 + at % 2, 5000, *rest]
        for name, rest in places.items()
        for at, day in enumerate(DAYS[:4])
    ]
    panel = read([["gov", "date", "cases", "pop", "area", "unrest"], *rows])
    assert totals(panel) == dict.fromkeys(places, 14)


def test_counts_that_rise_even_over_shorter_periods_and_slow_down_are_running_totals():
    days = np.cumsum([0, 2, 5, 2, 4, 2, 6, 3, 5, 2, 4, 3])
    rows = [[DAYS[day], 300 + 90 * day] for day in days]
    assert totals(read([["date", "cases"], *rows])) == {"All": 3720}
