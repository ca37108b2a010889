from dataclasses import replace

import numpy as np
import pytest

from episitrep.dataset import Region
from episitrep.places.gazetteer import WORLD
from episitrep.places.groups import known_groups
from episitrep.quality.check import check
from episitrep.quality.grouping import group_regions
from tests.counts import NAN, day, panel_of, rows_of, weekly_totals

FLAT = np.full(70, 100.0)
KNOWN = {group.id: sorted(group.members) for group in known_groups()}


def grouped(ids, whole=None):
    regions = [Region(id, id, 1000, is_total=id == "total") for id in ids]
    found = group_regions(regions, dict.fromkeys(ids, 1), whole, with_totals=True)
    return {g.id: (g.total, len(g.members)) for g in found.groups}, {t.id: parts for t, parts in found.sums}


def test_a_total_does_not_dip_when_a_member_is_late():
    total = rows_of(panel_of({"a": np.r_[FLAT[:-1], NAN], "b": FLAT}))["total"]
    assert (total["cases"], total["last_date"], total["flags"]) == (13_900, day(68), ["pending"])
    assert (total["cases_14d"], total["rho7"]) == pytest.approx((2800, 1))
    assert total["flag_details"][0]["message"].startswith("Later reports from a are missing")


def test_a_monthly_total_does_not_dip_when_a_member_is_late():
    months = np.full(181, NAN)
    months[30::30] = 300
    total = rows_of(panel_of({"a": np.r_[months[:-1], NAN], "b": months}))["total"]
    assert (total["cases"], total["last_date"]) == (3300, day(150))
    assert total["flag_details"][0]["message"].startswith("Later reports from a are missing")


@pytest.mark.parametrize(("last_count", "stands_on", "flags"), [(100, 68, ["pending"]), (205, 69, [])])
def test_a_given_total_waits_for_a_late_member_only_if_it_was_added_up_without_it(
    last_count, stands_on, flags
):
    panel = panel_of({"a": np.r_[FLAT[:-1], NAN], "b": FLAT, "total": np.r_[2 * FLAT[:-1], last_count]})
    panel = replace(panel, regions=(*panel.regions[:2], replace(panel.regions[2], is_total=True)))
    total = rows_of(panel)["total"]
    assert (total["cases"], total["last_date"], total["flags"]) == (
        13_800 + last_count,
        day(stands_on),
        flags,
    )
    assert total["change_7d"] == pytest.approx(0, abs=0.5)


def test_a_total_does_not_wait_for_a_member_that_barely_counts():
    assert rows_of(panel_of({"a": np.r_[FLAT[:-1], NAN], "b": 1000 * FLAT}))["total"]["last_date"] == day(69)


def test_a_total_says_whom_it_lacks_and_gives_no_rate_without_them():
    total = rows_of(panel_of({"a": np.r_[FLAT[:20], np.full(50, NAN)], "b": FLAT}))["total"]
    assert (total["cases"], total["cases_14d"], total["a14"], total["risk"]) == (9000, 1400, None, None)
    assert total["flags"] == ["partial_total"]


def test_a_total_has_no_population_unless_every_member_has():
    panel = panel_of({"a": FLAT, "b": FLAT})
    assert rows_of(panel)["total"]["population"] == 2e6
    assert rows_of(replace(panel, regions=(panel.regions[0], Region("b", "b"))))["total"]["a14"] is None


def test_a_totals_icu_is_known_only_when_every_members_is():
    panel = panel_of({"a": FLAT, "b": FLAT}, icu={"a": FLAT, "b": np.r_[FLAT[:-1], NAN]})
    assert check(panel).series[0].icu[-2:] == pytest.approx([200, NAN], nan_ok=True)


def test_a_published_total_is_used_and_never_added_to():
    assert grouped(["a", "b", "total"]) == ({"regions": ("total", 2)}, {})
    assert grouped([*KNOWN["germany"], "DE"]) == ({"germany": ("DE", 16)}, {})


def test_a_country_is_not_counted_beside_its_regions():
    groups, sums = grouped([*KNOWN["eu-efta-uk"], *KNOWN["spain"]])
    assert groups == {"eu-efta-uk": ("EU-EFTA-UK", 32), "spain": ("ES", 19)}
    assert sums == {"EU-EFTA-UK": tuple(KNOWN["eu-efta-uk"])}


def test_a_region_is_not_counted_beside_its_provinces():
    parts = grouped(KNOWN["italy"])[1]["IT"]
    assert "IT-32" in parts
    assert not {"IT-BZ", "IT-TN"} & set(parts)


def test_part_of_a_country_is_not_given_the_countrys_name():
    assert grouped(KNOWN["spain"][:5])[0] == {"spain": ("total", 5)}
    assert grouped(["FR", "BR"])[0] == {"world": ("total", 2)}


def test_an_unknown_place_counts_towards_its_sources_whole():
    groups, sums = grouped([*KNOWN["eu-efta-uk"], "BR", "a-ship"], whole="WORLD")
    assert groups == {"eu-efta-uk": ("EU-EFTA-UK", 32), "world": ("WORLD", 34)}
    assert "a-ship" in sums["WORLD"]


def test_a_single_series_has_no_total():
    assert grouped(["a"]) == ({"regions": (None, 1)}, {})


def test_a_small_member_that_reports_seldom_does_not_make_the_total_stale():
    seldom = np.r_[weekly_totals(FLAT[:56]), np.full(14, NAN)]
    total = rows_of(panel_of({"a": seldom, "b": 30 * FLAT}))["total"]
    assert (total["status"], total["last_date"], total["cases"]) == ("ok", day(69), 215_600)
    assert (total["rho7"], total["flags"]) == (pytest.approx(1), ["pending"])


def test_unlisted_regions_of_a_country_add_up_to_it_with_its_whole_population():
    total = rows_of(panel_of({"a": FLAT, "b": FLAT}, whole="US", population=None))["US"]
    assert (total["name"], total["cases"]) == ("United States", 14_000)
    assert total["population"] > 300e6


@pytest.mark.parametrize(("size", "chosen"), [(1, "total"), (1.95, "total"), (1.97, "sum"), (2, "sum")])
def test_a_subtotal_is_not_taken_for_the_total(size, chosen):
    panel = panel_of({"a": FLAT, "b": FLAT, "sum": size * FLAT})
    panel = replace(panel, regions=(*panel.regions[:2], Region("sum", "Sum", is_total=True)))
    assert check(panel).groups[0].total == chosen


def test_a_member_that_has_just_joined_is_flagged_on_the_total():
    total = rows_of(panel_of({"a": FLAT, "b": np.r_[np.full(60, NAN), FLAT[:10]]}))["total"]
    assert "b have only just begun" in total["flag_details"][0]["message"]


def test_a_large_members_correction_is_flagged_on_the_total():
    assert rows_of(panel_of({"a": FLAT, "b": np.r_[FLAT[:-1], -300]}))["total"]["flags"] == ["correction"]


@pytest.mark.parametrize(
    ("ids", "name"), [(["US", "CA", "MX"], "CA, MX and US"), (["US", "CA", "MX", "BR"], "Countries")]
)
def test_a_group_of_a_few_countries_names_them(ids, name):
    (group,) = group_regions(
        [Region(id, id) for id in ids], dict.fromkeys(ids, 1), None, with_totals=True
    ).groups
    assert group.name == name


@pytest.mark.parametrize(("whole", "is_apart"), [(None, True), (WORLD, False)])
def test_an_unknown_place_beside_countries_and_regions_joins_only_the_whole_world(whole, is_apart):
    groups, _ = grouped(["US", "CA", "IT-25", "IT-21", "atlantis"], whole)
    assert ("regions" in groups) == is_apart
