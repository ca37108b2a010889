import numpy as np
import pytest

from tests.counts import NAN, highlights_of, panel_of, rows_of, weekly_totals

DAYS = np.arange(70)
SERIES = {
    "Climbing": np.round(45 * 2 ** ((DAYS - 63) / 7)),
    "Plateau": np.full(70, 400.0),
    "Easing": np.round(18 * 2 ** ((63 - DAYS) / 10)),
    "Silent": np.where(DAYS < 30, 9000.0, NAN),
    "Revised": np.where(DAYS == 66, -100, 10.0),
}


@pytest.mark.parametrize(
    ("kind", "regions", "words"),
    [
        ("overall", ["total"], "leaves out regions that have stopped reporting"),
        ("highest", ["Plateau", "Climbing", "Easing"], "Plateau (560, from 5,600 cases)"),
        ("rising", ["Climbing"], "doubling about every 7 days"),
        ("stuck", ["Plateau"], "ρ7 near 1"),
        ("risk_up", ["Climbing"], "now high"),
        ("risk_down", ["Easing"], "now low"),
        ("not_current", ["Silent"], "No current figures"),
        ("unreliable", ["Revised"], "Read with care: Revised (a correction)."),
    ],
)
def test_each_rule_names_its_regions(kind, regions, words):
    found = highlights_of(panel_of(SERIES))[kind]
    assert found["regions"] == regions
    assert words in found["text"]


def test_without_populations_regions_are_ranked_by_counts_in_the_datasets_own_word():
    text = highlights_of(panel_of(SERIES, population=None), "admissions")["highest"]["text"]
    assert text.startswith("Most admissions in 14 days: Plateau (5,600)")


def test_a_single_series_is_not_compared_with_itself():
    assert set(highlights_of(panel_of(SERIES["Plateau"]))) == {"overall"}


def test_a_region_that_has_just_fallen_by_a_third_is_not_stuck():
    panel = panel_of({"Turned": weekly_totals(np.repeat([40, 90, 60, 100, 220, 200, 300, 450, 700, 480], 7))})
    row = rows_of(panel)["Turned"]
    assert (row["trend"], row["risk"], row["rho7"]) == ("uncertain", "high", pytest.approx(1, abs=0.1))
    assert "stuck" not in highlights_of(panel, copies=2)


def test_a_highlight_carries_the_values_that_it_states():
    found = highlights_of(panel_of(SERIES))
    assert found["highest"]["values"]["Plateau"] == {"a14": 560, "cases_14d": 5600}
    assert found["rising"]["values"]["Climbing"]["doubling_time"] == pytest.approx(
        7 * np.log(2) / np.log(SERIES["Climbing"][-7:].sum() / SERIES["Climbing"][-14:-7].sum())
    )
    assert found["risk_down"]["values"] == {"Easing": {"risk": "low", "risk_week_before": "moderate"}}


def test_where_every_region_has_a_handful_they_are_ranked_by_counts():
    cases = {"Few": np.r_[np.zeros(68), 1, 2], "One": np.r_[np.zeros(69), 1]}
    assert highlights_of(panel_of(cases))["highest"]["text"] == "Most cases in 14 days: Few (3) and One (1)."


def test_a_holiday_is_named_as_the_reason_and_lowers_no_risk_level():
    to_easter = {"Dipped": np.r_[np.full(84, 80), np.full(7, 40)], "Level": np.full(91, 80)}
    found = highlights_of(panel_of(to_easter))
    assert (found["holiday"]["regions"], found["stuck"]["regions"]) == (["Dipped"], ["Level"])
    assert not {"risk_down", "unreliable"} & set(found)
    assert rows_of(panel_of(to_easter))["Dipped"]["risk"] == "moderate"


def test_a_ranking_names_a_large_region_that_it_cannot_place():
    cases = {"a": [3] * 40, "b": [2] * 40, "c": [50] * 28 + [float("nan")] * 9 + [50] * 3}
    assert highlights_of(panel_of(cases))["highest"]["text"].endswith("The figure is not known for c.")


def test_a_rise_from_a_handful_is_not_given_in_per_cent():
    cases = {"a": [0] * 28 + [1, 0, 0, 1, 0, 0, 0] + [9, 14, 20, 28, 39, 55, 77], "b": [5] * 42}
    assert "a (242 cases in 7 days, up from 2)" in highlights_of(panel_of(cases))["rising"]["text"]


@pytest.mark.parametrize(
    ("days", "opening"), [(5, "a: 50 cases so far, to 8 Jan"), (15, "a: 140 cases in the 14 days")]
)
def test_a_few_days_of_data_are_not_called_a_fortnight(days, opening):
    assert highlights_of(panel_of([10] * days))["overall"]["text"].startswith(opening)
