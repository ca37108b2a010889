import pytest

from tests.sources.table.tables import DAYS, new_counts, read, refusal, sums_of_others, totals

HILL, VALE = [5, 2, 9, 4], [1, 8, 3, 6]
BOTH = [6, 10, 12, 10]


def long(header, series):
    rows = ([day, label, n] for label, counts in series.items() for day, n in zip(DAYS, counts, strict=False))
    return [["date", header, "new_cases"], *rows]


def wide(series):
    return [["date", *series], *zip(DAYS, *series.values(), strict=False)]


def ids(panel):
    return [region.id for region in panel.regions]


@pytest.mark.parametrize(
    ("header", "labels", "expected"),
    [
        ("country", "NA|ZA|BW", "NA|ZA|BW"),
        ("country", "NA", "NA"),
        ("location", "Guinea|Sierra Leone|Côte d'Ivoire", "GN|SL|CI"),
        ("state", "CA|DE|GA|TX|NY", "US-CA|US-DE|US-GA|US-TX|US-NY"),
        ("ward", "NA|NB|NX|QQ", "na|nb|nx|qq"),
        ("state", "Niger|Kano", "niger|kano"),
        ("fips", "01001|1001|06037", "01001|1001|06037"),
        ("district,code", "Hill,7|Vale,7|Port,8|Mill,9", "hill|vale|port|mill"),
        ("code", "01|02|10", "01|02|10"),
        ("country,region", "Nigeria,AFRO|Ghana,AFRO", "NG|GH"),
        ("country,state", "Brazil,Bahia", "bahia"),
        ("state,county", "Ohio,Lake|Utah,Lake|Utah,Kane", "lake-ohio|lake-utah|kane"),
        (
            "county,state,fips",
            "Lake,Ohio,39085|Unknown,Ohio,|Unknown,Utah,",
            "39085|unknown-ohio|unknown-utah",
        ),
    ],
)
def test_labels_become_ids(header, labels, expected):
    assert ids(read(long(header, dict.fromkeys(labels.split("|"), HILL)))) == expected.split("|")


def test_the_country_lets_short_codes_be_known():
    assert ids(read(long("region", {"MD": HILL, "CT": VALE}), country="Spain")) == ["ES-MD", "ES-CT"]
    assert ids(read("date,new_cases / 2024-03-01,4", country="Peru")) == ["PE"]
    assert "--country 'Atlantis'" in refusal("date,new_cases / 2024-03-01,4", country="Atlantis")


@pytest.mark.parametrize(
    ("header", "before", "after", "name"),
    [
        ("region", "SAO TOMAS", "São Tomás", "São Tomás"),
        ("country", "Swaziland", "Eswatini", "Eswatini"),
        ("district_code,district", "D7,Old Town", "D7,Newton", "Newton"),
    ],
)
def test_a_place_that_is_renamed_midway_is_one_region(header, before, after, name):
    rows = [[day, label, 3] for day, label in zip(DAYS, [before, before, after, after], strict=False)]
    assert totals(read([["date", header, "new_cases"], *rows])) == {name: 12}


def test_an_unknown_place_is_included_with_a_warning():
    panel = read(long("country", {"Chad": HILL, "Mali": HILL, "Atlantis": VALE}))
    assert ids(panel) == ["TD", "ML", "atlantis"]
    assert "Atlantis" in panel.warnings[0]


@pytest.mark.parametrize(
    "label", ["Total", "TOTAL GENERAL", "All regions", "Gesamt", "National", "Nigeria", "Isle"]
)
@pytest.mark.parametrize("shape", [wide, lambda series: long("region", series)])
def test_a_total_beside_its_parts_is_known_as_one(label, shape):
    assert sums_of_others(read(shape({"Hill": HILL, "Vale": VALE, label: BOTH}))) == [label]


def test_regions_in_fixed_proportion_are_not_taken_for_a_total():
    assert sums_of_others(read(wide({"Hill": [10] * 9, "Vale": [20] * 9, "Port": [30] * 9}))) == []


def test_continents_and_the_world_are_totals_among_countries():
    panel = read(long("location", {"Africa": BOTH, "Chad": HILL, "South Africa": VALE, "World": BOTH}))
    assert sums_of_others(panel) == ["Africa", "World"]


def test_a_blank_district_is_its_provinces_total_or_else_its_remainder():
    parts = {"East,Hill": HILL, "East,Vale": VALE}
    assert sums_of_others(read(long("province,district", parts | {"East,": BOTH}))) == ["East"]
    panel = read(long("province,district", parts | {"East,": [0, 1, 0, 0]}))
    assert (sums_of_others(panel), totals(panel)["Unknown, East"]) == ([], 1)


def test_naming_the_larger_region_adds_up_the_smaller():
    panel = read(long("province,district", {"East,Hill": HILL, "East,Vale": VALE}), region_column="province")
    assert new_counts(panel) == {"East": BOTH}


@pytest.mark.parametrize(
    "names",
    [
        "New York|Rio Grande do Norte|Media Luna",
        "NO|SE|DK|FI",
        "ID|IN|DE|TX",
        "36061|36047",
        "north|south",
        "A|B|D|E",
        "District 7|Town 1000",
        "R7|R14|D1",
        "Nord|Est|Sud-Est",
    ],
)
def test_no_column_of_a_region_is_lost_to_a_word_in_its_name(names):
    panel = read(wide({"day": [1, 2, 3, 4], **dict.fromkeys(names.split("|"), HILL)}))
    assert list(totals(panel).values()) == [sum(HILL)] * len(names.split("|"))


def test_measures_and_regions_are_told_apart_in_headers():
    headers = ["Cases_SierraLeone", "Case_Senegal", "Cases_New Zealand", "Deaths_SierraLeone"]
    panel = read(wide(dict.fromkeys(headers, HILL)))
    assert totals(panel, "deaths", by="id") == {"SL": sum(HILL), "SN": 0, "NZ": 0}


def test_two_columns_that_may_be_the_regions_are_refused():
    rows = long("foo,bar", {"a,x": HILL, "a,y": VALE, "b,x": HILL, "b,y": HILL})
    assert "--region-column" in refusal(rows)


def test_names_stay_text():
    names = ["=1+1", "<b>Hill</b>", "../up", "$x^2$"]
    panel = read(long("region", dict.fromkeys(names, HILL)))
    assert [region.name for region in panel.regions] == names
    assert all(id.replace("-", "").isalnum() for id in ids(panel))


@pytest.mark.parametrize(
    "people",
    [
        "name,population / HILL,1000 / Vale,2000 / Elsewhere,5",
        "id;Población / hill;1.000 / vale;2.000",
        "region,year,population / Hill,2020,900 / Hill,2023,1000 / Vale,2023,2000",
    ],
)
def test_populations_are_matched_by_id_or_name(people):
    panel = read(long("region", {"Hill": HILL, "Vale": VALE}), population=people)
    assert [region.population for region in panel.regions] == [1000, 2000]


def test_populations_are_matched_by_alias():
    panel = read(
        long("country", {"Namibia": HILL, "Czechia": VALE}), population="id,population / NA,70000 / CZE,90000"
    )
    assert [region.population for region in panel.regions] == [70_000, 90_000]


@pytest.mark.parametrize(
    ("people", "said"),
    [
        ("name,size / Hill,5", "needs a column 'population'"),
        ("name,population / Port,5", "none of its rows"),
        ("name,population / Hill,0", "line 2 is not above 0"),
        ("name,population / Hill,5 / Hill,6", "lines 2 and 3"),
    ],
)
def test_a_bad_file_of_populations_is_refused(people, said):
    assert said in refusal(long("region", {"Hill": HILL}), population=people)


def test_places_that_may_lie_inside_one_another_are_refused_until_one_kind_is_kept():
    rows = long("location,location_type", {"Hill,state": HILL, "Vale,state": VALE, "Coast,zone": HILL})
    assert "--where 'location_type=state'" in refusal(rows)
    assert ids(read(rows, where=("location_type=state",))) == ["hill", "vale"]


def test_a_region_with_two_columns_is_not_counted_twice():
    assert "two columns 'Hill'" in refusal("date,Hill,Vale,Hill / 2024-03-01,5,1,5 / 2024-03-02,2,8,2")


@pytest.mark.parametrize("name", ["Old Town", "New Town", "Georgetown", "Mittelland", "Camp 4"])
def test_a_region_across_may_be_named_with_a_headers_words(name):
    series = {"Hill": HILL, "Vale": VALE, name: [2, 7, 1, 3]}
    assert new_counts(read(wide(series))) == series


def test_a_threshold_across_is_no_region():
    panel = read(wide({"Hill": HILL, "Vale": VALE, "Epidemic threshold": [9] * 4}))
    assert new_counts(panel) == {"Hill": HILL, "Vale": VALE}


@pytest.mark.parametrize("header", ["organisationunitname", "ZS", "Neighbourhood"])
def test_headers_of_health_systems_name_regions(header):
    assert new_counts(read(long(header, {"Hill": HILL}))) == {"Hill": HILL}


def test_census_divisions_among_states_are_totals():
    states = dict.fromkeys(["Ohio", "Texas", "Maine", "Iowa", "Idaho", "Oregon", "Alaska", "Kansas"], HILL)
    panel = read(long("area", states | {"Utah": VALE, "Mountain": BOTH}))
    assert sums_of_others(panel) == ["Mountain"]


def test_regions_that_exceed_their_total_are_warned_of():
    series = {"Hill": HILL, "Vale": VALE, "Total": BOTH}
    assert not read(long("area", series)).warnings
    assert "more than 'Total'" in read(long("area", series | {"Uplands": HILL})).warnings[0]


def test_levels_are_known_by_their_words_under_any_header():
    rows = long("granularity,zone", {"district,Hill": HILL, "district,Vale": VALE, "province,North": HILL})
    assert "--where 'granularity=district'" in refusal(rows)
    assert new_counts(read(rows, where=("granularity=district",))) == {"Hill": HILL, "Vale": VALE}


def test_a_level_given_in_codes_tells_namesakes_apart():
    series = {"North,AA,Mill": HILL, "North,BB,Mill": VALE, "North,BB,Ford": HILL, "South,CC,Weir": VALE}
    series |= {"South,DD,Dam": HILL, "South,DD,Lock": VALE}
    found = new_counts(read(long("region,state,town", series)))
    assert (found["Mill, AA"], found["Mill, BB"]) == (HILL, VALE)


def test_a_national_total_is_found_beside_the_totals_of_states():
    series = {"North,Mill": HILL, "North,Ford": VALE, "North,": BOTH}
    series |= {"South,Weir": VALE, "South,Dam": [9, 1, 1, 2], "South,": [10, 9, 4, 8]}
    panel = read(long("state,town", series | {"Ruritania,": [16, 19, 16, 18]}))
    assert sorted(sums_of_others(panel)) == ["North", "Ruritania", "South"]


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("district_type", "urban", "rural"),
        ("type", "Landkreis", "Stadtkreis"),
        ("type", "state", "territory"),
        ("county_risk_level", "low", "high"),
        ("district_status", "alert", "epidemic"),
    ],
)
def test_places_side_by_side_are_not_taken_for_levels(header, one, other):
    rows = long(f"district,{header}", {f"Hill,{one}": HILL, f"Vale,{other}": VALE})
    assert new_counts(read(rows)) == {"Hill": HILL, "Vale": VALE}


def test_hosts_are_not_regions():
    assert "--where 'host=people'" in refusal(long("host", {"people": HILL, "horses": VALE}))


def test_among_codes_dc_is_not_deaths():
    assert sorted(totals(read(wide({"MD": HILL, "VA": VALE, "DC": HILL}))).values()) == [18, 20, 20]
