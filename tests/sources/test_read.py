import gzip
import subprocess
import sys
from datetime import date

import numpy as np
import pytest

from episitrep.errors import InputError
from episitrep.sources.read import SourceFile
from tests.sources.panels import (
    ECDC_HEADER,
    ITALY_HEADER,
    ecdc_rows,
    file,
    flags,
    ids,
    last_date,
    read,
    region,
    series,
    total,
)

FRANCE = file(ECDC_HEADER, *ecdc_rows())
FRANCE_TOTAL = sum(range(13, 23))
ICU = file(
    "country,indicator,date,year_week,value,source,url",
    "France,Daily ICU occupancy,2020-05-14,2020-W20,40,,",
    "France,Daily hospital occupancy,2020-05-14,2020-W20,900,,",
    "Malta,Daily ICU occupancy,2020-05-14,2020-W20,1,,",
    name="icu.csv",
)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (f"{ECDC_HEADER}\n".encode(), "no rows"),
        (FRANCE.data[:-12], "cut short"),
        (gzip.compress(FRANCE.data)[:-20], "cut short"),
        (b"<!DOCTYPE html>\n<html><body>Not found</body></html>\n", "web page|HTML"),
        (b"colour,shape\nred,round\nblue,square\n", "date"),
    ],
)
def test_a_file_that_is_no_table_of_counts_is_refused_in_one_line(data, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(SourceFile("broken.csv", data))
    message = str(refusal.value)
    assert message.startswith("broken.csv: ")
    assert (message.count("broken.csv"), message.count("\n")) == (1, 0)


def test_a_header_in_another_spelling_or_under_an_alias_is_known():
    panel = read(file("DATEREP,New cases,Deaths,Country,geo_id,popData2019", *ecdc_rows()))
    assert series(panel, "FR") == series(read(FRANCE), "FR")


def test_a_header_with_an_unknown_name_is_asked_for_and_can_be_named():
    renamed = file(ECDC_HEADER.replace("cases", "n"), *ecdc_rows())
    with pytest.raises(InputError, match=r"no column 'cases'.*--cases-column"):
        read(renamed)
    assert series(read(renamed, cases_column="n"), "FR") == series(read(FRANCE), "FR")


def test_a_lost_column_of_deaths_is_named_in_a_warning():
    panel = read(file(ECDC_HEADER.replace("deaths", "d"), *ecdc_rows()))
    assert "deaths" not in panel.measures
    assert "no column 'deaths'" in panel.warnings[0]


def test_naming_other_columns_makes_it_a_general_table_and_says_so():
    panel = read(FRANCE, cases_column="deaths", deaths_column="cases", cumulative=False)
    assert (total(panel, "FR"), last_date(panel)) == (10, "2020-05-22")
    assert any("not moved" in warning for warning in panel.warnings)


def test_an_option_that_contradicts_the_layout_is_not_obeyed_silently():
    panel = read(FRANCE, cumulative=True)
    assert total(panel, "FR") == FRANCE_TOTAL
    assert "--cumulative does not apply" in panel.warnings[0]


def test_a_publishers_layout_with_a_further_division_loses_none_of_its_rows():
    divided = file(
        f"{ECDC_HEADER},sex",
        *(f"{row},f" for row in ecdc_rows()),
        *(f"{day}/05/2020,1,0,France,FR,5000,m" for day in range(13, 23)),
    )
    both = read(divided, cumulative=False)
    assert total(both, "FR") == FRANCE_TOTAL + 10
    assert "sex" in both.descriptions[0]
    assert any("general table" in warning for warning in both.warnings)
    assert total(read(divided, where=("sex=f",)), "FR") == FRANCE_TOTAL


def test_an_unknown_place_is_included_with_a_warning_and_a_flag():
    panel = read(file(ECDC_HEADER, *ecdc_rows(), *ecdc_rows("New_Atlantis", "ZZ")))
    assert total(panel, "new-atlantis") == FRANCE_TOTAL
    assert "New Atlantis" in panel.warnings[0]
    assert list(flags(panel, "new-atlantis")) == ["unknown_place"]


@pytest.mark.parametrize(
    ("before", "after", "id"),
    [
        (("Swaziland", "SZ"), ("Eswatini", "SZ"), "SZ"),
        (("Czech_Republic", ""), ("Czechia", ""), "CZ"),
        (("Atlantis", "ZZ"), ("Republic_of_Atlantis", "ZZ"), "atlantis"),
        (("Île_Perdue", ""), ("ile perdue", ""), "ile-perdue"),
    ],
)
def test_a_place_renamed_midway_is_one_region(before, after, id):
    panel = read(file(ECDC_HEADER, *ecdc_rows(*before, range(13, 18)), *ecdc_rows(*after, range(18, 23))))
    assert (ids(panel), total(panel, id)) == ([id], FRANCE_TOTAL)


def test_rows_of_units_and_sums_added_in_a_spreadsheet_are_not_counts():
    panel = read(file(ECDC_HEADER, ",people,people,,,-", *ecdc_rows(), "Total,175,10,,,50000"))
    assert (ids(panel), total(panel, "FR")) == (["FR"], FRANCE_TOTAL)


def test_a_row_of_counts_with_no_date_is_refused_by_its_line():
    with pytest.raises(InputError, match="line 12 has no date"):
        read(file(ECDC_HEADER, *ecdc_rows(), ",5,0,France,FR,5000"))


def test_an_exact_repeat_counts_once():
    panel = read(file(ECDC_HEADER, *ecdc_rows(), *ecdc_rows(days=[15, 15])))
    assert total(panel, "FR") == FRANCE_TOTAL
    assert flags(panel, "FR") == {
        "duplicate_rows": "The same figures are given more than once for 14 May 2020; they count once."
    }


def test_a_publishers_conflicting_rows_are_reported_with_their_lines():
    panel = read(file(ECDC_HEADER, *ecdc_rows(), "15/05/2020,99,1,France,FR,5000"))
    assert series(panel, "FR")["2020-05-14"] == 99
    assert "lines 4 and 12" in flags(panel, "FR")["conflicting_rows"]


def test_two_files_that_disagree_are_refused():
    other = file(ECDC_HEADER, "15/05/2020,99,1,France,FR,5000", name="other.csv")
    with pytest.raises(InputError, match=r"Two files give the cases of France for 2020-05-14.*other\.csv"):
        read(FRANCE, other)


@pytest.mark.parametrize(
    ("written", "flag"),
    [("23/05/2202", "future_date"), ("23/05/2021", "mistyped_date"), ("23/05/2002", "mistyped_date")],
)
def test_a_stray_date_is_reported_with_its_line_and_is_not_the_reports_date(written, flag):
    panel = read(file(ECDC_HEADER, *ecdc_rows(), f"{written},5,0,France,FR,5000"))
    assert (str(panel.start), last_date(panel)) == ("2020-05-12", "2020-05-21")
    assert "line 12" in flags(panel, "FR")[flag]
    assert "line 12" in panel.warnings[0]


def test_a_late_sporadic_report_is_not_a_stray():
    panel = read(file(ECDC_HEADER, *ecdc_rows(), "23/08/2020,5,0,France,FR,5000"))
    assert (last_date(panel), panel.flags) == ("2020-08-22", {})


def test_a_file_wholly_in_the_future_is_refused():
    with pytest.raises(InputError, match="every date is in the future"):
        read(file(ECDC_HEADER, *(row.replace("2020", "2030") for row in ecdc_rows())))


def test_as_of_gives_what_the_file_cut_on_that_day_gives():
    early = [*ecdc_rows(days=[13, 14, 15, 17]), *ecdc_rows("Italy", "IT", [13, 15])]
    later = [*ecdc_rows(days=[18]), *ecdc_rows("Italy", "IT", [19, 19]), *ecdc_rows("Malta", "MT", [20])]
    rebuilt = read(file(ECDC_HEADER, *later, *early), as_of=date(2020, 5, 16))
    cut = read(file(ECDC_HEADER, *early))
    assert (rebuilt.start, rebuilt.regions, rebuilt.flags) == (cut.start, cut.regions, cut.flags)
    np.testing.assert_array_equal(rebuilt.measures["cases"].values, cut.measures["cases"].values)


def test_as_of_before_the_first_count_names_the_first_day():
    with pytest.raises(InputError, match="first are of 2020-05-12"):
        read(FRANCE, as_of=date(2020, 1, 1))


def test_icu_and_deaths_come_from_further_files():
    cases = file(ECDC_HEADER.replace("deaths", "note"), *ecdc_rows())
    deaths = file("date,country,lost", "2020-05-14,France,3", "2020-05-15,France,2", name="deaths.csv")
    panel = read(ICU, cases, deaths, deaths_column="lost")
    assert series(panel, "FR", "icu") == {"2020-05-14": 40}
    assert (total(panel, "FR"), total(panel, "FR", "deaths")) == (FRANCE_TOTAL, 5)
    assert any("no file has cases for Malta" in warning for warning in panel.warnings)
    assert [credit is None for credit in panel.credits] == [False, False, True]


def test_where_applies_to_the_files_that_have_its_column():
    both = file(ECDC_HEADER, *ecdc_rows(), *ecdc_rows("Italy", "IT"))
    assert ids(read(both, ICU, where=("geoId=FR",))) == ["FR"]
    with pytest.raises(InputError, match="nowhere"):
        read(both, ICU, where=("nowhere=FR",))


def test_a_publishers_file_without_cases_gives_none_and_says_so():
    panel = read(ICU)
    assert series(panel, "FR") == {}
    assert "no cases, only ICU occupancy" in panel.warnings[0]


def test_files_of_two_diseases_are_refused():
    flu = file("date,location,location_name,value,weekly_rate", "2025-01-04,01,Alabama,7,0.1", name="flu.csv")
    with pytest.raises(InputError, match="One report is of one thing"):
        read(FRANCE, flu)


def test_a_population_is_the_users_else_the_files_else_the_bundled_one():
    rows = [*ecdc_rows(), *ecdc_rows("Italy", "IT"), *ecdc_rows("Malta", "MT", population="")]
    panel = read(file(ECDC_HEADER, *rows), population=file("id,population", "FR,123", name="people.csv"))
    assert [region(panel, id).population for id in ("FR", "IT")] == [123, 5000]
    assert 400_000 < region(panel, "MT").population < 600_000
    assert panel.warnings == ("people.csv: it gives no population for Italy, Malta.",)


def test_a_few_regions_are_not_the_whole_country():
    assert read(file(ITALY_HEADER, "2020-04-01,03,Lombardia,1,10,0,1")).whole is None


def test_reading_imports_no_heavy_package():
    code = "import sys, episitrep.sources.read; print({'scipy', 'matplotlib', 'boto3'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


CAUSES = [
    "date,cause,deaths",
    *(f"2024-03-0{day},{cause},{n}" for day in (1, 2, 3) for cause, n in (("Flux", 9 - day), ("Ague", day))),
]


def test_the_command_that_is_said_to_work_also_settles_that_there_are_only_deaths():
    with pytest.raises(InputError) as caught:
        read(file(*CAUSES))
    assert str(caught.value).endswith("counts.csv --where cause=Flux --measure deaths")


def test_no_command_is_said_to_work_if_its_tables_make_no_dataset():
    with pytest.raises(InputError, match=r"(?s)differ in 'cause'.*no counts up to 2020-01-01") as caught:
        read(file("date,cause,cases", *CAUSES[1:]), as_of=date(2020, 1, 1))
    assert "command works" not in str(caught.value)
