"""The profiles of diseases, and their names."""

import pytest

from episitrep.diseases.profiles import profile_of, profiles
from episitrep.settings.dataset import DatasetSettings
from episitrep.settings.disease import Subject


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("covid_19", "COVID-19"),
        ("COVID19", "COVID-19"),
        ("COVID-19 (SARS-CoV-2)", "COVID-19"),
        ("Influenza A(H3N2)", "Influenza"),
        ("Influenza A virus", "Influenza"),
        ("Respiratory syncytial virus infection", "RSV"),
        ("SARAMPION", "Measles"),
        ("Choléra", "Cholera"),
        ("Dengue Haemorrhagic Fever", "Dengue"),
        ("Febre de chikungunya", "Chikungunya"),
        ("Enfermedad por el virus del Zika", "Zika"),
        ("Ebola virus disease (EVD)", "Ebola"),
        ("Maladie à virus de Marburg", "Marburg"),
        ("lassa", "Lassa fever"),
        ("Monkey pox", "Mpox"),
        ("백일해", "Pertussis"),
        ("ノロウイルス", "Norovirus"),
        ("Salmonella", "Salmonellosis"),
        ("German measles", "Rubella"),
        ("influenza-like illness (ILI)", "Influenza-like illness"),
    ],
)
def test_a_disease_is_found_however_it_is_written(name, expected):
    assert profile_of(name).name == expected


@pytest.mark.parametrize(
    "name",
    [
        *(None, "", "fever", "parainfluenza", "Haemophilus influenzae", "Influenza A(H7N9)", "bird flu"),
        *(
            "severe acute respiratory syndrome",
            "Salmonella Typhi",
            "measles/rubella",
            "long COVID",
            "coronavirus",
        ),
        *("rubeola", "non-COVID", "Sudan"),
    ],
)
def test_a_name_that_only_resembles_a_disease_has_no_profile(name):
    assert profile_of(name) is None


def test_no_name_belongs_to_two_diseases():
    for profile in profiles():
        assert {profile_of(name) for name in (profile.name, *profile.names)} == {profile}


def test_every_serial_interval_is_one_that_a_user_could_set():
    for profile in profiles():
        if interval := profile.serial_interval:
            settings = DatasetSettings(serial_interval=(interval.days, interval.sd))
            assert profile.has_rt and settings.serial_interval[1] > 0


def test_the_longest_incubation_is_longer_than_the_usual_one():
    pairs = [(p.incubation, p.longest_incubation) for p in profiles() if p.incubation]
    assert len(pairs) > 10 and all(usual.days < longest.days for usual, longest in pairs)


def test_covid_is_known_by_any_of_its_names():
    assert Subject("Coronavirus disease 2019").is_covid and Subject("sarscov2").is_covid
    assert not Subject("SARS").is_covid and not Subject().is_covid
