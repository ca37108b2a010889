"""ERVISS, NHSN, FluNet, mpox and RKI's states: on made-up rows, and on real copies where there are any."""

import csv
import re
from collections import Counter
from urllib.parse import parse_qs, urlsplit

import pytest

from episitrep.errors import InputError
from episitrep.settings.disease import Subject
from episitrep.sources.catalogue import FEEDS
from episitrep.sources.read import SourceFile
from tests.sources.panels import file, ids, read, region, series, total

ERVISS = (
    "survtype,countryname,yearweek,pathogen,pathogentype,pathogensubtype,indicator,age,value",
    *(
        f"non-sentinel,{row}"
        for row in (
            "Malta,2025-W02,Influenza,Influenza,total,detections,total,30",
            "Malta,2025-W02,Influenza,Influenza,total,detections,0-4,10",
            "Malta,2025-W02,Influenza,Influenza,total,detections,65+,15",
            "Malta,2025-W02,Influenza,Influenza,total,detections,unk,5",
            "Malta,2025-W02,Influenza,Influenza,total,tests,total,120",
            "Malta,2025-W02,Influenza,Influenza,total,tests,0-4,0",
            "Malta,2025-W02,Influenza,Influenza,total,positivity,total,25",
            "Malta,2025-W02,Influenza,Influenza A,A(H3),detections,total,21",
            "Malta,2025-W02,Influenza,Influenza A,total,detections,total,21",
            "Malta,2025-W02,Influenza,Influenza B,B/Vic,detections,total,9",
            "Malta,2025-W03,Influenza,Influenza,total,detections,total,4",
            "Malta,2025-W03,Influenza,Influenza,total,tests,total,0",
            "EU/EEA,2025-W02,Influenza,Influenza,total,detections,total,30",
            "Malta,2025-W02,RSV,RSV,RSV,detections,total,7",
            "Malta,2025-W02,SARS-CoV-2,SARS-CoV-2,SARS-CoV-2,detections,total,2",
        )
    ),
)
NHSN_EXPORT = (
    "Week Ending Date,Geographic aggregation,Total COVID-19 Admissions,Total Influenza Admissions,"
    'Total RSV Admissions,"Number of Pediatric RSV Admissions, 0-4 years"',
    "01/04/2025,AK,1,2,30,20",
    "01/11/2025,AK,4,5,60,40",
)


def strata(panel, id, by):
    return {stratum.name: stratum.cases.sum() for stratum in panel.strata[id] if stratum.by == by}


def test_erviss_gives_detections_once_with_their_tests_ages_and_subtypes():
    panel = read(file(*ERVISS, feed="erviss-flu-labs"))

    assert (ids(panel), panel.subject) == (["MT", "eu-eea"], Subject("Influenza", "detections"))
    assert [region.is_total for region in panel.regions] == [False, True]
    assert series(panel, "MT") == {"2025-01-12": 30, "2025-01-19": 4}
    assert series(panel, "MT", "tests") == {"2025-01-12": 120}
    assert strata(panel, "MT", "age") == {"0-4": 10, "65+": 15, None: 9}
    assert strata(panel, "MT", "subtype") == {"A(H3)": 21, "B/Vic": 9, None: 4}


@pytest.mark.parametrize("name", [name for name in FEEDS if re.match("erviss-(?!ili)", name)])
def test_the_name_of_an_erviss_feed_chooses_its_pathogen(name):
    disease, cases = {"flu": ("Influenza", 34), "rsv": ("RSV", 7), "covid": ("COVID-19", 2)}[
        name.split("-")[1]
    ]
    panel = read(file(*ERVISS, name=FEEDS[name].urls[0].rpartition("/")[2], feed=name))

    assert (panel.subject.disease, total(panel, "MT")) == (disease, cases)


def test_a_copy_of_erviss_asks_for_its_pathogen():
    with pytest.raises(InputError, match="--where pathogen=Influenza"):
        read(file(*ERVISS))


def test_ages_that_are_chosen_from_erviss_are_added_up_and_have_no_rates():
    panel = read(file(*ERVISS), where=("pathogen=Influenza", "indicator=detections", "age=0-4", "age=65+"))

    assert (total(panel, "MT"), region(panel, "MT").population) == (25, None)


def test_sentinel_detections_are_not_set_against_a_countrys_people():
    rows = [row.replace("non-sentinel", "primary care sentinel") for row in ERVISS]

    assert region(read(file(*rows, feed="erviss-rsv")), "MT").population is None
    assert region(read(file(*ERVISS, feed="erviss-rsv-labs")), "MT").population


@pytest.mark.parametrize(
    ("path", "feed", "pathogen", "indicator"),
    [
        (
            "live/ecdc-erviss/nonSentinelSeverity.csv",
            "erviss-covid-hospital",
            "SARS-CoV-2",
            "hospitaladmissions",
        ),
        ("field/ecdc_erviss_sari_tests_detections.csv", "erviss-flu", "Influenza", "detections"),
    ],
)
def test_real_copies_of_erviss_match_an_independent_sum(data, path, feed, pathogen, indicator):
    sums = Counter()
    for row in csv.DictReader((data / path).read_text().splitlines()):
        if (row["pathogentype"], row["indicator"]) == (pathogen, indicator):
            sums[row["countryname"], row["age"]] += int(row["value"])
    panel = read(SourceFile("download", (data / path).read_bytes(), feed))

    assert {r.name: total(panel, r.id) for r in panel.regions} == {
        name: cases for (name, age), cases in sums.items() if age == "total"
    }
    assert strata(panel, "IE", "age").get("65+", 0) == sums["Ireland", "65+"]


def test_consultation_rates_are_rates_and_name_the_countries_that_use_another_unit(data):
    rates = (data / "live/ecdc-erviss/ILIARIRates.csv").read_bytes()
    panel = read(SourceFile("ILIARIRates.csv", rates, "erviss-ili"))
    (row,) = re.findall(rb"Austria,2026-W14,ILIconsultationrate,total,(\S+)", rates)

    assert (panel.subject.is_rate, panel.with_totals) == (True, False)
    assert series(panel, "AT")["2026-04-05"] == float(row)
    assert (region(panel, "AT").name, region(panel, "MT").name) == (
        "Austria",
        "Malta (per 100 consultations)",
    )


@pytest.mark.parametrize(("name", "disease"), [("flu", "Influenza"), ("covid", "COVID-19"), ("rsv", "RSV")])
def test_nhsn_reads_the_columns_that_its_address_selects(name, disease):
    header = parse_qs(urlsplit(FEEDS[f"nhsn-{name}"].urls[0]).query)["$select"][0]
    rows = [f'"2025-01-04T00:00:00.000","{code}","25.0",1,2,3,4,5,6' for code in ("AK", "USA", "Region 10")]
    panel = read(file(header, *rows, name="ua7e-t2fy.csv", feed=f"nhsn-{name}"))

    assert (ids(panel), panel.subject) == (["US-AK", "US"], Subject(disease, "admissions"))
    assert series(panel, "US-AK") == {"2025-01-04": 25}
    assert list(strata(panel, "US", "age").items()) == [
        *zip(["0-4", "5-17", "18-49", "50-64", "65-74", "75+", None], [1, 2, 3, 4, 5, 6, 4], strict=True)
    ]
    assert not panel.warnings


def test_nhsns_whole_export_is_read_for_the_pathogen_that_is_asked_for():
    with pytest.raises(InputError, match=r"Influenza, COVID-19, RSV.*--cases-column"):
        read(file(*NHSN_EXPORT))
    panel = read(file(*NHSN_EXPORT), cases_column="Total RSV Admissions")

    assert (panel.subject.disease, series(panel, "US-AK")) == ("RSV", {"2025-01-04": 30, "2025-01-11": 60})
    assert strata(panel, "US-AK", "age") == {"0-4": 60, None: 30}
    assert total(read(file(*NHSN_EXPORT, name="covid.csv")), "US-AK") == 5


def test_flunet_adds_up_its_kinds_of_site_and_keeps_only_tests_that_cover_them_all():
    panel = read(
        file(
            "COUNTRY_CODE,COUNTRY_AREA_TERRITORY,ISO_WEEKSTARTDATE,ORIGIN_SOURCE,SPEC_PROCESSED_NB,"
            "AH1N12009,AH3,INF_A,INF_B,INF_ALL",
            "FRA,France,2025-01-06,SENTINEL,100,10,5,20,4,24",
            "FRA,France,2025-01-06,NONSENTINEL,900,,,70,6,76",
            "FRA,France,2025-01-13,SENTINEL,50,,,0,0,",
            "FRA,France,2025-01-20,SENTINEL,50,,,1,0,1",
            "FRA,France,2025-01-20,NONSENTINEL,,,,30,0,30",
            "FRA,France,2025-01-27,SENTINEL,,,,,,",
            'X09,"United Kingdom, England",2025-01-06,SENTINEL,9,,,1,1,2',
        )
    )

    assert series(panel, "FR") == {"2025-01-12": 100, "2025-01-19": 0, "2025-01-26": 31}
    assert series(panel, "FR", "tests") == {"2025-01-12": 1000, "2025-01-19": 50}
    assert strata(panel, "FR", "subtype") == {
        "A(H1N1)pdm09": 10,
        "A(H3)": 5,
        "A, other or not subtyped": 106,
        "B": 10,
    }
    assert (ids(panel), region(panel, "FR").population) == (["FR", "england"], None)


def test_mpox_reads_the_confirmed_running_totals_and_names_a_row_with_no_date():
    panel = read(
        file(
            "COUNTRY,DATE,ISO3,WHO_REGION,TOTAL_CONF_CASES,TOTAL_PROB_CASES,TOTAL_CONF_DEATHS,NEW_CONF_CASES",
            "Uganda,2025-01-05,UGA,AFRO,100,7,1,100",
            "Uganda,2025-01-12,UGA,AFRO,160,9,3,60",
            "Kenya,NA,KEN,AFRO,4,0,0,4",
        )
    )

    assert (panel.subject.disease, total(panel, "UG"), total(panel, "UG", "deaths")) == ("Mpox", 160, 3)
    assert "no date, the first on line 4" in panel.warnings[0]


def test_rkis_states_add_up_to_germany_and_keep_their_ages():
    rows = [
        f"2025-01-0{day},{state:02},{age},{people},{day * cases},0,0"
        for day in (1, 2)
        for state in range(1, 17)
        for age, people, cases in (("00-04", 100, 1), ("00+", 1000, 5), ("80+", 50, 3))
    ]
    header = "Meldedatum,Bundesland_id,Altersgruppe,Bevoelkerung,Faelle_gesamt,Faelle_neu,Faelle_7-Tage"
    panel = read(file(header, *rows, feed="rki-covid-states"))

    assert (panel.whole, total(panel, "DE-BY"), region(panel, "DE-BY").population) == ("DE", 10, 1000)
    assert strata(panel, "DE-BY", "age") == {"00-04": 2, "80+": 6, None: 2}


def test_one_page_of_a_json_service_is_refused():
    page = '{"value": [{"date": "2025-01-01", "cases": 1}], "@odata.nextLink": "x?$skip=1"}'

    with pytest.raises(InputError, match="only one page"):
        read(file(page))
