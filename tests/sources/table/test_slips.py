"""Tables whose oddities hide what any reader would see."""

import numpy as np
import pytest

from episitrep.errors import OpenQuestions
from tests.sources import panels
from tests.sources.table.tables import DAYS, read, refusal, strata, text, totals

PLACES = {f"Place {letter}": "North" if letter < "K" else "South" for letter in "ABCDEFGHIJKLMNOPQRST"}
COUNTS = np.random.default_rng(1).poisson(20, (len(DAYS), len(PLACES)))


def by_place(header):
    rows = [
        [day, state, name, COUNTS[at, place]]
        for at, day in enumerate(DAYS)
        for place, (name, state) in enumerate(PLACES.items())
    ]
    return [["date", "state", header, "cases"], *rows]


def test_names_that_lie_inside_the_regions_are_smaller_regions():
    panel = read(by_place("micro_name"))

    assert totals(panel) == dict(zip(PLACES, COUNTS.sum(axis=0), strict=True))
    assert panel.regions[0].within == ("North",)


def test_the_advice_for_many_labels_is_not_to_keep_one_of_them():
    header, *rows = by_place("xq")
    with pytest.raises(OpenQuestions, match="--region-column") as caught:
        read([header, *([day, "North", *rest] for day, _, *rest in rows)])

    assert caught.value.flags == ("--region-column", "xq")


def test_rows_of_single_cases_with_a_count_are_added_up():
    random = np.random.default_rng(2)
    onsets = random.integers(0, 30, 200)
    rows = [
        [DAYS[day], DAYS[day + random.integers(5)], "MF"[at % 2], f"U{at % 150}", 2 if at < 3 else 1]
        for at, day in enumerate(onsets)
    ]
    panel = read([["date_onset", "date_confirmation", "sex", "unit", "number_of_cases"], *rows])

    assert totals(panel) == {"All": 203}
    assert strata(panel) == {"sex": {"female": 101, "male": 102}}


def people(header, cells):
    ages = np.random.default_rng(3).integers(1, 80, 60)
    rows = [[100 + at, DAYS[at % 7 * 3], age, 1 + at % 2, *cells(at)] for at, age in enumerate(ages)]
    return [["id", "date_onset", "age", "sex", *header], *rows]


def test_the_well_of_a_cohort_are_not_counted_as_cases():
    cohort = people(["ill"], lambda at: [int(at < 25)])

    assert "some have '0' in 'ill'" in refusal(cohort)
    assert totals(read(cohort, where=("ill=1",))) == {"All": 25}


def test_a_line_list_of_codes_is_known_and_its_classification_is_pointed_out():
    coded = people(["ORIGEN_CASO", "CLASIFICACION_FINAL"], lambda at: [1 + at % 5, 1 + at % 3])
    panel, confirmed = read(coded), read(coded, where=("CLASIFICACION_FINAL=1",))

    assert (totals(panel), totals(confirmed)) == ({"All": 60}, {"All": 20})
    assert "whichever code it has in 'CLASIFICACION_FINAL'" in panel.warnings[0]
    assert not confirmed.warnings


def test_answers_to_another_question_do_not_say_who_was_imported():
    answers = people(["vaccinated", "imported"], lambda at: [("no", "yes", "partly")[at % 3], int(at < 10)])

    assert strata(read(answers))["origin"] == {"imported": 10, "local": 50}


def test_towns_that_are_numbered_within_each_state_are_not_mixed_across_states():
    coded = people(["ENTIDAD_RES", "MUNICIPIO_RES"], lambda at: [1 + at % 3, 1 + at % 10])

    assert totals(read(coded)) == {"1": 20, "2": 20, "3": 20}


def test_serial_numbers_under_onset_are_dates():
    panel = read("ID,Onset,Sex,Age / 1,45383,M,7 / 2,45383,F,9 / 3,45385,F,31")

    assert (str(panel.start), totals(panel)) == ("2024-04-01", {"All": 3})


def test_a_total_on_the_last_rows_only_is_no_rival_to_the_counts():
    rows = [[day, count, ""] for day, count in zip(DAYS, COUNTS[:, 0], strict=True)]
    rows[-2][2], rows[-1][2] = 0, COUNTS[:, 0].sum()

    assert totals(read([["date", "count", "total"], *rows])) == {"All": COUNTS[:, 0].sum()}


def test_a_databases_null_is_no_regions_name():
    assert totals(read("date,region,new_cases / 2024-01-01,A,9 / 2024-01-01,\\N,2")) == {"A": 9, "Unknown": 2}


def test_a_label_with_a_full_stop_is_not_a_part_of_itself():
    rows = [
        [day, "Vale", "Wales", sex, COUNTS[at, part]]
        for at, day in enumerate(DAYS)
        for part, sex in enumerate("MF")
    ]
    rows[0][2:] = "Wales.", "M", 1
    panel = read([["date", "province", "region", "sex", "cases"], *rows], region_column="province")

    assert sum(totals(panel).values()) == COUNTS[:, :2].sum() - COUNTS[0, 0] + 1


def test_a_kind_of_place_in_capitals_is_the_same_kind():
    rows = [["NATIONAL" if at else "National", day, COUNTS[at, 0]] for at, day in enumerate(DAYS)]

    assert totals(read([["region type", "date", "cases"], *rows])) == {"All": COUNTS[:, 0].sum()}


def test_small_parts_with_no_row_had_no_cases_in_a_table_that_leaves_out_its_zeros():
    rows = [
        [day, age, count]
        for at, day in enumerate(DAYS)
        for age, count in (("0-9", 1), ("10-19", COUNTS[at, 0] // 2 * (at != 35)), ("20+", COUNTS[at, 1]))
        if count
    ]

    assert not read([["date", "age", "cases"], *rows]).flags


def test_nul_after_a_text_is_padding_but_in_a_number_is_damage():
    assert totals(read(b"date,region,new_cases\n2024-01-01,Vale\0\0,5\n")) == {"Vale": 5}
    assert "not a kind of file" in refusal(
        b"date,region,new_cases\n2024-01-01,Vale,5\0\0\n2024-01-02,Vale,6\n"
    )


@pytest.mark.parametrize(
    ("header", "name", "page"),
    [
        (["日付", "都道府県", "新規陽性者数"], "北の町", "cp932"),
        (["날짜", "시도", "신규 확진자"], "북마을", "cp949"),
        (["日期", "省份", "新增确诊"], "北村", "gb18030"),
        (["Дата", "Регион", "Новые случаи"], "Север", "cp1251"),
    ],
)
def test_a_code_page_is_known_by_the_words_that_it_gives(header, name, page):
    panel = read(text([header, ["2024-01-01", name, 5], ["2024-01-02", name, 3]]).encode(page))

    assert totals(panel) == {name: 8}
    assert f"read as {page}" in panel.warnings[0]


def test_one_odd_cell_in_a_publishers_file_is_left_out_and_named():
    rows = panels.ecdc_rows(days=[13, 14, 15])
    rows[1] = rows[1].replace(",14,", ",#DIV/0!,")
    panel = panels.read(panels.file(panels.ECDC_HEADER, *rows))

    assert panels.series(panel, "FR") == {"2020-05-12": 13, "2020-05-14": 15}
    assert panel.warnings == (
        "counts.csv: left out 1 of the cells in 'cases' for not being numbers, "
        "the first on line 3 ('#DIV/0!').",
    )


def test_a_publishers_keyword_is_known_in_another_spelling():
    header = "datum,bundesland_id,behandlungsgruppe,faelle_covid_aktuell,faelle_covid_erstaufnahmen"
    wards = ("Erwachsene", "Erwachsene.", "Erwachsene")
    rows = [f"2022-01-0{day},09,{ward},50,{day}" for day, ward in enumerate(wards, 1)]

    assert panels.total(panels.read(panels.file(header, *rows)), "DE-BY") == 6
