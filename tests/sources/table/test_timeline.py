import pytest

from tests.sources.table.tables import dates, new_counts, read, refusal

ISO_NEW_YEAR = ["2020-12-27", "2021-01-03", "2021-01-10"]
MONTH_ENDS = ["2024-01-31", "2024-02-29", "2024-03-31", "2024-04-30"]


def series(header, cells):
    return [[header, "new_cases"], *([cell, 5] for cell in cells.split("|"))]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("week", "2020-W52|2020-W53|2021-W01", ISO_NEW_YEAR),
        ("year_week", "2020-52|2020-53|2021-01", ISO_NEW_YEAR),
        ("Jahr,KW", "2020,52|2020,53|2021,1", ISO_NEW_YEAR),
        ("year,week", "2026,W52|2026,W53|2027,W01", ["2026-12-27", "2027-01-03", "2027-01-10"]),
        ("epiweek", "202052|202053|202101", ["2020-12-26", "2021-01-02", "2021-01-09"]),
        ("MMWR Year,MMWR Week", "2024,1|2024,2", ["2024-01-06", "2024-01-13"]),
        ("year,week", "2025,52|2025,53|2026,1", ["2025-12-27", "2026-01-03", "2026-01-10"]),
        ("week_start", "2024-03-04|2024-03-11", ["2024-03-10", "2024-03-17"]),
        ("week_start,week_end", "2024-03-04,2024-03-10|2024-03-11,2024-03-17", ["2024-03-10", "2024-03-17"]),
        ("date,week", "2024-03-04,2024-W10|2024-03-05,2024-W10", ["2024-03-04", "2024-03-05"]),
        ("date,updated", "2024-03-04,2024-04-01|2024-03-05,2024-04-02", ["2024-03-04", "2024-03-05"]),
        ("month", "2024-01|2024-02|2024-03|2024-04", MONTH_ENDS),
        ("month", "2024-01-01|2024-02-01|2024-03-01|2024-04-01", MONTH_ENDS),
        ("año,mes", "2024,enero|2024,febrero|2024,marzo|2024,abril", MONTH_ENDS),
        ("periodo", "janv. 2024|févr. 2024|mars 2024|avril 2024", MONTH_ENDS),
        ("fecha", "1 de marzo de 2024|2 de marzo de 2024", ["2024-03-01", "2024-03-02"]),
    ],
)
def test_a_period_is_dated_by_its_last_day(header, cells, expected):
    assert dates(read(series(header, cells))) == expected


@pytest.mark.parametrize(
    ("header", "cells", "option", "value", "last"),
    [
        ("date", "01/02/2024|02/02/2024|03/02/2024", "date_order", "dmy", "2024-02-03"),
        ("date", "01/02/2024|02/02/2024|03/02/2024", "date_order", "mdy", "2024-03-02"),
        ("period", "2024-01|2024-02|2024-03", "weeks", "mmwr", "2024-01-20"),
        (
            "sampled,admitted",
            "2024-03-01,2024-03-04|2024-03-02,2024-03-09",
            "date_column",
            "Admitted",
            "2024-03-09",
        ),
    ],
)
def test_a_doubt_names_the_option_that_settles_it(header, cells, option, value, last):
    assert f"--{option.replace('_', '-')}" in refusal(series(header, cells))
    assert dates(read(series(header, cells), **{option: value}))[-1] == last


@pytest.mark.parametrize(
    ("header", "cells", "said"),
    [
        ("date", "2024-02-28|2024-02-30|2024-02-31|2024-03-01", "'2024-02-30' (line 3"),
        ("date", "2024-02-27|2024-02-28|soon|later|2024-03-01", "'soon' (line 4"),
        ("date", "2024-02-28|2024-02-29||||2024-02-28|2024-03-01", "line 4 has no date"),
        ("date", "13/02/2024|02/14/2024", "Write every date the same way"),
        ("week", "1|2|3", "add a column 'year'"),
        ("season,week", "2023/24,1|2023/24,2|2023/24,3", "may not number the weeks of the year"),
        ("year", "2021|2022|2023", "too coarse"),
        ("place", "a|b", "--date-column"),
    ],
)
def test_bad_dates_are_refused_with_their_place(header, cells, said):
    assert said in refusal(series(header, cells))


@pytest.mark.parametrize("cell", ["2024-02-30", "soon", "", "9999-99-99"])
def test_one_odd_date_is_left_out_with_its_line(cell):
    panel = read(series("date", f"2024-02-28|{cell}|2024-03-01"))
    assert dates(panel) == ["2024-02-28", "2024-03-01"]
    assert "left out 1 of 3 rows" in panel.warnings[0]
    assert "line 3" in panel.warnings[0]


def test_a_week_53_that_the_year_lacks_is_dropped_if_empty_and_else_is_part_of_week_1():
    rows = "year,week,new_cases / 2022,52,4 / 2022,53,{} / 2023,1,7 / 2023,2,1"
    for empty in ("", 0):
        panel = read(rows.format(empty))
        assert (new_counts(panel), panel.warnings) == ({"All": [4, 7, 1]}, ())
    panel = read(rows.format(2))
    assert new_counts(panel) == {"All": [4, 9, 1]}
    assert "line 3" in panel.warnings[0]


@pytest.mark.parametrize(
    ("cells", "last"),
    [
        ("|".join(f"15/{month:02}/{year}" for year in (23, 24) for month in range(1, 13)), "2024-12-15"),
        ("|".join(f"01/{month:02}/{year}" for year in (2023, 2024) for month in range(1, 13)), "2024-12-01"),
        ("|".join(f"{month}/1/{year}" for year in (23, 24) for month in range(1, 13)), "2024-12-01"),
        ("|".join(f"24-03-{day:02}" for day in range(1, 12)), "2024-03-11"),
    ],
)
def test_even_steps_show_the_order_of_a_date(cells, last):
    assert dates(read(series("date", cells)))[-1] == last


def test_the_year_may_come_from_the_title_an_option_or_a_season():
    weeks = "week,new_cases / 52,4 / 1,7 / 2,1"
    expected = ["2023-12-31", "2024-01-07", "2024-01-14"]
    assert dates(read(f"Influenza in season 2023/24 / Generated 2025-01-08 10:00 /  / {weeks}")) == expected
    assert dates(read(weeks, year=2023)) == expected
    assert dates(read(series("season,week", "2023/24,52|2023/24,1|2023/24,2"))) == expected
    assert dates(read(series("date", "30 Mar|31 Mar"), year=2024)) == ["2024-03-30", "2024-03-31"]
    assert refusal(weeks, name="flu_2023.csv").endswith("--year 2023")


def test_the_exports_of_cdc_count_in_mmwr_weeks():
    assert dates(read(series("YEAR,WEEK", "2024,1|2024,2"), name="ILINet.csv"))[0] == "2024-01-06"


def test_a_table_with_no_header_is_told_to_add_one():
    assert "first row is data" in refusal("2024-03-01,5 / 2024-03-02,7 / 2024-03-03,4")


@pytest.mark.parametrize("weeks", ["W1,W2,W3,W4", "Semana 01,Semana 02,Semana 03,Semana 04"])
def test_weeks_across_take_their_year_from_a_column(weeks):
    panel = read(f"district,year,{weeks} / Hill,2024,5,3,8,2")
    assert dates(panel) == ["2024-01-07", "2024-01-14", "2024-01-21", "2024-01-28"]
    assert "have no year" in refusal(f"district,{weeks} / Hill,5,3,8,2")


def test_months_across_take_their_year_from_a_column():
    assert dates(read("Country,Year,January,February,March,April / Chad,2024,5,3,8,2")) == MONTH_ENDS


def test_years_across_take_their_weeks_from_a_column():
    panel = read([["week", 2020, 2021], *([week, week % 5, week % 3] for week in range(1, 53)), [53, 7, ""]])
    assert new_counts(panel)["All"][51:55] == [2, 7, 1, 2]
    assert (dates(panel)[0], dates(panel)[-1]) == ("2020-01-05", "2022-01-02")


def test_a_mistyped_header_among_dates_is_not_skipped():
    assert "'2024-03-O2'" in refusal("region,2024-03-01,2024-03-O2,2024-03-03 / Hill,5,3,8")


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("month", "Jan-24|Feb-24|Mar-24|Apr-24", MONTH_ENDS),
        ("mes", "ene-24|feb-24|mar-24|abr-24", MONTH_ENDS),
        ("week", '"Feb 26-Mar 3, 2024"|"Mar 4-10, 2024"', ["2024-03-03", "2024-03-10"]),
        ("week", "26 Feb–3 Mar 2024|4–10 Mar 2024", ["2024-03-03", "2024-03-10"]),
        ("week", "04/03/2024-10/03/2024|11/03/2024-17/03/2024", ["2024-03-10", "2024-03-17"]),
        ("From,To", "2024-03-04,2024-03-10|2024-03-11,2024-03-17", ["2024-03-10", "2024-03-17"]),
        ("W/C", "2024-03-04|2024-03-11", ["2024-03-10", "2024-03-17"]),
        ("year,eweek", "2020,52|2020,53|2021,1", ISO_NEW_YEAR),
        ("year,week", "2020,52nd week|2020,53rd week|2021,1st week", ISO_NEW_YEAR),
        ("day,mon,year", "4,3,2024|5,3,2024", ["2024-03-04", "2024-03-05"]),
        ("date,iso_date", "04-Mar-24,2024-03-04|05-Mar-24,2024-03-05", ["2024-03-04", "2024-03-05"]),
        ("date,iso_date", "04/03/2024,2024-03-04|05/03/2024,2024-03-05", ["2024-03-04", "2024-03-05"]),
        ("date,created_at", "2024-03-04,2024-03-06|2024-03-05,2024-03-08", ["2024-03-04", "2024-03-05"]),
    ],
)
def test_dates_as_spreadsheets_and_bulletins_write_them(header, cells, expected):
    assert dates(read(series(header, cells))) == expected


@pytest.mark.parametrize("cells", ["Mar-20|Mar-21|Mar-22", "Mar 30|Mar 31|Apr 01", "Mar 4-10|Mar 11-17"])
def test_a_day_is_not_taken_for_a_year(cells):
    assert "with a year" in refusal(series("date", cells))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("2020,52|2021,53|2021,1", ISO_NEW_YEAR),
        ("2021,1|2021,53|2020,52", ISO_NEW_YEAR),
        ("2024,52|2024,1|2025,2", ["2024-12-29", "2025-01-05", "2025-01-12"]),
    ],
)
def test_a_week_across_new_year_may_be_given_its_calendar_year(cells, expected):
    panel = read(series("year,week", cells))
    assert dates(panel) == expected
    assert "across New Year" in panel.descriptions[0]


def test_weeks_within_months_are_not_weeks_of_the_year():
    rows = series("year,month,week", "|".join(f"2024,{m},{w}" for m in range(1, 5) for w in range(1, 5)))
    assert "--date-column 'month' --sum-rows" in refusal(rows)
    assert dates(read(rows, date_column="month", sum_rows=True)) == MONTH_ENDS


def test_us_states_across_count_in_mmwr_weeks():
    assert dates(read("year,week,Ohio,Texas / 2024,1,5,3 / 2024,2,2,1")) == ["2024-01-06", "2024-01-13"]


@pytest.mark.parametrize(
    ("span", "said"), [("2023-01-01,2023-12-31", "a whole year"), ("2024-03-01,2024-03-31", "overlap")]
)
def test_long_periods_are_not_added_to_weeks(span, said):
    weeks = "2024-03-04,2024-03-10,week|2024-03-11,2024-03-17,week"
    rows = series("start_date,end_date,step", f"{weeks}|{span},long")
    message = refusal(rows, date_column="end_date")
    assert said in message
    assert "--where 'step=week'" in message
    assert new_counts(read(rows, where=("step=week",))) == {"All": [5, 5]}


def test_periods_may_differ_in_length_and_share_their_ends():
    rows = series("start_date,end_date", "2024-03-01,2024-03-04|2024-03-04,2024-03-20|2024-03-21,2024-03-22")
    assert new_counts(read(rows)) == {"All": [5, 5, 5]}


def test_the_bounds_of_the_outbreak_are_not_those_of_each_row():
    cells = "|".join(f"2024-03-0{day},2023-01-01,2024-12-31" for day in (1, 2, 3))
    assert new_counts(read(series("date,outbreak_start,outbreak_end", cells))) == {"All": [5, 5, 5]}


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("year,week", '"2,024",10|"2,024",11'),
        ("year,week,date_received", "2024,10,2024-03-13|2024,11,2024-03-19"),
        ("1er jour de la semaine", "2024-03-04|2024-03-11"),
    ],
)
def test_weeks_as_portals_export_them(header, cells):
    assert dates(read(series(header, cells))) == ["2024-03-10", "2024-03-17"]


def test_an_age_in_months_is_not_the_month():
    assert "add a column 'year'" in refusal(series("year,0-11 mois", "2024,3|2024,1|2024,2"))


def test_the_first_of_each_month_is_warned_of_until_the_header_or_the_recipe_says_what_it_means():
    rows = " / 2024-01-01,9 / 2024-02-01,4 / 2024-03-01,7"
    unsure = read(f"date,new_cases{rows}")
    assert dates(unsure)[-1] == "2024-03-01"
    assert "If 2024-03-01 stands for March 2024, the report's dates are a month early" in unsure.warnings[0]
    for panel, last in (
        (read(f"month,new_cases{rows}"), "2024-03-31"),
        (read(f"date,new_cases{rows}", recipe=f'period = "month"\n{unsure.recipe}'), "2024-03-31"),
        (read(f"date,new_cases{rows}", recipe=f'period = "day"\n{unsure.recipe}'), "2024-03-01"),
    ):
        assert (dates(panel)[-1], panel.warnings) == (last, ())
