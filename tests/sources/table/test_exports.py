"""Tables as pandas and R write them."""

import io

import pandas as pd
import pytest

from tests.sources.table.tables import CASES, DAYS, DEATHS, long_rows, new_counts, read, refusal, strata

FRAME = pd.DataFrame(long_rows(number=int), columns=["date", "region", "cases", "deaths"])


def workbook(frame):
    stream = io.BytesIO()
    frame.to_excel(stream)
    return stream.getvalue()


@pytest.mark.parametrize("save", [lambda frame: frame.to_csv().encode(), workbook])
@pytest.mark.parametrize(
    "frame",
    [
        FRAME.pivot(index="date", columns="region"),
        FRAME.pivot(index="region", columns="date"),
        FRAME.groupby(["region", "date"]).agg(["sum"]),
    ],
)
def test_two_levels_of_columns(frame, save):
    panel = read(save(frame))
    assert (new_counts(panel), new_counts(panel, "deaths")) == (CASES, DEATHS)


@pytest.mark.parametrize("name", ["cases", "value"])
def test_one_measure_above_its_regions(name):
    frame = FRAME.drop(columns="deaths").rename(columns={"cases": name})
    assert new_counts(read(frame.pivot(index="date", columns="region").to_csv().encode())) == CASES


def test_r_parts_cells_with_spaces():
    rows = (f'"{at}" {day} "{name}" {cases}' for at, (day, name, cases, _) in enumerate(long_rows(), 1))
    assert new_counts(read(" / ".join(['"date" "region" "cases"', *rows]))) == CASES


@pytest.mark.parametrize(
    "bands", [("[0,5)", "[5,15)", "[15,Inf)"), ("(-inf, 4.0]", "(4.0, 14.0]", "(14.0, inf]")]
)
def test_ages_that_were_cut_into_intervals(bands):
    rows = [[day, f'"{band}"', n] for day in DAYS[:3] for band, n in zip(bands, (2, 7, 4), strict=True)]
    panel = read([["date", "unit", "new_cases"], *rows])
    assert strata(panel) == {"age": {"0-4": 6, "5-14": 21, "15+": 12}}


def test_numbered_places_under_an_unknown_header_are_asked_about_by_name():
    codes = dict(zip(CASES, ("03401", "03402", "03451"), strict=True))
    table = [["date", "unit", "cases", "deaths"], *([d, codes[name], *n] for d, name, *n in long_rows())]
    message = refusal(table)
    assert "differ in 'unit': '03401', '03402', '03451'" in message
    assert message.endswith("table.csv --region-column unit")


def test_a_frequency_that_hardly_varies_is_not_the_first_guess():
    rows = [
        [day, 52 + (at > 30), count]
        for at, (day, count) in enumerate(zip(DAYS, CASES["Upper Vale"], strict=True))
    ]
    assert refusal([["date", "freq", "observed"], *rows]).endswith("--cases-column observed")
