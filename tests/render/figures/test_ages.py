"""The charts of who the cases are never make hidden or missing cases look like none."""

from dataclasses import fields, replace

import pytest

from episitrep.documents.person import Breakdown, Person, Pyramid
from episitrep.render.brief.person import person
from episitrep.render.figures.canvas import Canvas
from episitrep.render.figures.region.ages import age_rates, pyramid
from episitrep.render.figures.region.curve import ages_over_time
from episitrep.render.figures.region.history import History
from tests.pictures import document_of, texts_of


@pytest.fixture(scope="module")
def region():
    return document_of([10] * 6)


def stratum(by, name, **figures):
    unknown = dict.fromkeys(field.name for field in fields(Breakdown))
    return Breakdown(**unknown | {"by": by, "stratum": name, "hidden": []} | figures)


def written(monkeypatch, chart):
    canvas = Canvas(500, 300)
    return [text for text, _ in texts_of(monkeypatch, lambda: chart.draw(canvas, canvas.box))]


def test_a_pyramid_names_its_hidden_bars_and_is_left_out_if_they_hold_most_cases(region, monkeypatch):
    def chart(male, female):
        shown = Pyramid(ages=["0-14", "15+"], male=male, female=female, others=0)
        return pyramid(History(replace(region, person=Person(pyramid=shown, over_time={}))))

    assert written(monkeypatch, chart([25, None], [29, None])).count("hidden") == 2
    assert chart([None, 0], [None, 5]) is None
    assert chart([0, 0], [0, 0]) is None


def test_rates_by_age_are_of_the_last_week_if_it_had_cases(region, monkeypatch):
    def chart(rate):
        ages = [
            stratum("age", "0-4", population=900, rate_7d=rate, attack_rate=80),
            stratum("age", "5+", population=900, attack_rate=7, hidden=["cases_7d"]),
            stratum("age", "unknown", cases=3),
        ]
        return age_rates(History(replace(region, breakdowns=ages)))

    assert written(monkeypatch, chart(45.9))[1:] == ["7 days to 9 Jan 2021", "5+", "hidden", "0-4", "45.9"]
    assert (chart(0).unit, chart(0).rates) == ("All so far", {"0-4": 80, "5+": 7})


def test_a_bar_with_an_unknown_part_keeps_its_height(region):
    parts = {"0-14": [4] * 6, "15+": [6, 6, None, 6, 6, 6]}
    chart = ages_over_time(History(replace(region, person=Person(pyramid=None, over_time={"age": parts}))))
    assert (chart.marks[0].label, chart.marks[0].y.tolist()) == ("Not broken down", [10])


def test_the_brief_has_a_table_of_ages_and_a_line_on_the_rest_with_hidden_cells_hidden(region):
    strata = [
        stratum("origin", "local", cases=52),
        stratum("origin", "imported", hidden=["cases"]),
        stratum("age", "0-14", cases=49, hidden=["deaths"]),
        stratum("age", "15+", cases=11, deaths=0),
    ]
    table, line = person(replace(region, breakdowns=strata, suppress_below=5), 12)
    assert [[cell.text for cell in row] for row in table.rows] == [
        ["0-14", "49", "hidden"],
        ["15+", "11", "0"],
    ]
    assert line.text == "By origin so far: local 52, imported hidden."


def test_charts_write_padded_ages_as_the_tables_do(region, monkeypatch):
    ages = ["00-04", "05+"]
    shown = Person(
        pyramid=Pyramid(ages=ages, male=[12, 18], female=[12, 18], others=0),
        over_time={"age": {"00-04": [4] * 6, "05+": [6] * 6}},
    )
    rates = [stratum("age", age, population=900, attack_rate=7) for age in ages]
    history = History(replace(region, person=shown, breakdowns=rates))
    assert {mark.label for mark in ages_over_time(history).marks} == {"0-4", "5+"}
    for chart in (pyramid, age_rates):
        assert {"0-4", "5+"} <= set(written(monkeypatch, chart(history)))
