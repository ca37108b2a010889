"""Figures under the header "population" that are no numbers of people."""

import pytest

from episitrep.places.gazetteer import place
from tests.sources.table.tables import read

COUNTRIES = {"France": "FR", "Spain": "ES", "Poland": "PL"}


def table(people, cases=(3, 5, 4), header="region"):
    rows = [
        [f"2024-03-0{day}", name, n, own] for name, own in people.items() for day, n in enumerate(cases, 1)
    ]
    return [["date", header, "new_cases", "population"], *rows]


def populations(panel):
    return {region.name: region.population for region in panel.regions}


def test_shares_of_a_population_give_no_rates():
    panel = read(table({"Hillside": 0.25, "Lakeside": 0.75}, cases=(0, 0, 0)))
    assert populations(panel) == {"Hillside": None, "Lakeside": None}
    assert "less than one person for Hillside (0.25), Lakeside (0.75)" in panel.warnings[-1]


@pytest.mark.parametrize(("word", "unit"), [("thousands", 1e3), ("millions", 1e6)])
@pytest.mark.parametrize("in_own_file", [False, True])
def test_thousands_and_millions_give_way_to_the_bundled_figures(word, unit, in_own_file):
    bundled = {name: place(id).population for name, id in COUNTRIES.items()}
    scaled = {name: round(1.1 * people / unit) for name, people in bundled.items()}
    if in_own_file:
        counts = [row[:-1] for row in table(scaled)]
        panel = read(counts, population=[["name", "population"], *scaled.items()])
    else:
        panel = read(table(scaled))
    assert populations(panel) == bundled
    assert f"are not used, as they are in {word}: France" in panel.warnings[-1]


def test_one_catchment_area_of_a_thousandth_is_used_with_a_warning():
    panel = read(table({"France": 67_000}, header="country"))
    assert populations(panel) == {"France": 67_000}
    assert "may be in thousands, which would make its rates 1,000 times too high" in panel.warnings[-1]


def test_catchment_areas_of_other_sizes_are_believed():
    people = {"France": 67_000, "Spain": 900_000, "Poland": 5_000}
    panel = read(table(people))
    assert (populations(panel), panel.warnings) == (people, ())


def test_the_oldest_may_well_be_a_thousandth_of_every_country():
    people = {name: round(place(id).population / 1000) for name, id in COUNTRIES.items()}
    header, *rows = table(people)
    panel = read([[*header, "age"], *([*row, "95+"] for row in rows)], where=("age=95+",))
    assert (populations(panel), panel.warnings) == (people, ())


def test_a_ship_may_have_more_cases_in_all_than_people_but_not_on_one_day():
    assert populations(read(table({"Aurora": 10}))) == {"Aurora": 10}
    panel = read(table({"Aurora": 4}))
    assert populations(panel) == {"Aurora": None}
    assert "a single date has more cases than there are people in Aurora (4)" in panel.warnings[-1]


@pytest.mark.parametrize(("count", "others"), [(12, 500), (3, None)])
def test_one_slip_among_many_regions_costs_only_its_own_rates(count, others):
    people = {f"Ward {n}": 500 for n in range(1, count)}
    assert populations(read(table(people | {"Ward 99": 2}))) == dict.fromkeys(people, others) | {
        "Ward 99": None
    }


def test_the_ages_lose_their_populations_with_their_region():
    rows = [
        [f"2024-03-0{day}", age, 9, own] for day in (1, 2) for age, own in {"0-14": 0.2, "15+": 0.7}.items()
    ]
    panel = read([["date", "age", "new_cases", "population"], *rows])
    assert [stratum.population for stratum in panel.strata[panel.regions[0].id]] == [None, None]
