"""What a header's words mean, in English, Spanish, Portuguese, Italian, French and German."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, lru_cache

from episitrep.sources.table.cells import as_written, words
from episitrep.sources.table.languages import in_english, with_spaced_signs


class Idea(Enum):
    CASES = auto()
    DEFINITION = auto()
    """Which cases: confirmed, suspected."""
    DISEASE = auto()
    ADMISSIONS = auto()
    DEATHS = auto()
    ICU = auto()
    TESTS = auto()
    VISITS = auto()
    AMOUNT = auto()
    """A number that does not say of what."""
    OTHER_COUNT = auto()
    DERIVED = auto()
    """A rate, mean or estimate."""
    SUBSET = auto()
    POPULATION = auto()
    NEW = auto()
    RUNNING = auto()
    TOTAL = auto()
    DATE = auto()
    DAY = auto()
    WEEK = auto()
    MONTH = auto()
    YEAR = auto()
    SEASON = auto()
    START = auto()
    END = auto()
    STAMP = auto()
    """When the file was made, as against when the cases were."""
    COUNTRY = auto()
    PROVINCE = auto()
    DISTRICT = auto()
    PLACE = auto()
    FACILITY = auto()
    NAME = auto()
    CODE = auto()
    KIND = auto()
    AGE = auto()
    SEX = auto()
    PERSON = auto()
    ONSET = auto()
    OUTCOME = auto()
    ASIDE = auto()
    """Something that is kept beside counts and is none: coordinates, weather, a row number."""
    FILLER = auto()


DISEASES = {
    "COVID-19": "covid|coronavirus",
    "Influenza": "influenza|flu|gripe|grippe",
    "RSV": "rsv",
    "Dengue": "dengue",
    "Cholera": "cholera|colera",
    "Measles": "measles|sarampion|sarampo|morbillo|rougeole|masern",
    "Ebola": "ebola|evd",
    "Mpox": "mpox|monkeypox",
    "Zika": "zika",
    "Chikungunya": "chikungunya",
    "Malaria": "malaria|paludisme",
    "Mumps": "mumps",
    "Rubella": "rubella",
    "Pertussis": "pertussis|coqueluche|keuchhusten",
    "Diphtheria": "diphtheria|difteria|diphterie",
    "Hepatitis": "hepatitis|hepatite",
    "Meningitis": "meningitis|meningite",
    "Norovirus": "norovirus",
    "Tuberculosis": "tuberculosis|tuberculose",
    "Typhoid": "typhoid|tifoidea",
    "Varicella": "varicella|varicela|chickenpox",
}

# Patterns for whole words, in lower case and without accents. The first idea that has a word takes it.
_WORDS = {
    Idea.DEATHS: (
        r"(new|cum|total|num)?deaths? dead died deceased fatal(ities)? killed muert[eo]s? fallecid[oa]s?"
        r" fallecimientos? defuncion(es)? decesos? obitos? mortes? mort[aios]? decess[oi]"
        r" decedut[aeio] (total)?deces"
        r" decedes? dc tote todesf(a|ae)lle? verstorbene?n? gestorbene? sterbef(a|ae)lle"
    ),
    Idea.CASES: (
        r"(new|cum|total|n|num)?cases? casecount casos? casi (total)?cas f(a|ae)lle?"
        r" fallzahl(en)? infections?"
        r" infected infecciones infectad[oa]s contagi(os|ados)? infezioni (neu)?infektionen infizierte"
        r" (neu)?erkrankungen erkrankte notifications notificaciones notificacoes attacks detections"
    ),
    Idea.DEFINITION: (
        r"confirm(ed|ad[oa]s?|es?)? conf confermat[ie] best(a|ae)tigte? positi(ves?|v[oa]s?|vi|fs?)"
        r" suspect(ed|s|es)? sospechos[oa]s suspeit[oa]s sospett[ie] verdachtsf(a|ae)lle probables?"
        r" provaveis probabili possible"
    ),
    Idea.DISEASE: (
        " ".join(DISEASES.values()) + " ili sari awd diarrho?ea pneumonia denv salmonella shigella"
        r" campylobacter listeria legionella giardia \w{4,}virus \w{3,}(ellosis|iosis|iasis)"
    ),
    Idea.ADMISSIONS: (
        r"admissions? admitted hospitali[sz]ations? hospitalizaciones ingresos internacoes ingressi"
        r" ricoveri hospitalisierungen"
    ),
    Idea.ICU: r"icu uci uti intensiv(station|patienten)? reanimation rea",
    Idea.TESTS: r"test(s|ed|es|ungen|ati)? pruebas tamponi samples specimens muestras",
    Idea.VISITS: r"consultations consultas visits attendances atendimentos",
    Idea.OTHER_COUNT: (
        r"recover(ed|ies|y) recuperad[oa]s curad[oa]s guariti gueris genesene?n? cured altas discharge[sd]?"
        r" dimessi sortie egreso activ(e|[oa]s) ativos attivi actifs aktive? attualmente current(ly)?"
        r" hospitali[sz](ed|ad[oa]s|es) internados ricoverati beds? convalescent vaccin\w* vacun\w* doses?"
        r" contacts? negati\w+ discarded descartados quarantined? isolat(ed|ion) susceptibles? exposed"
    ),
    Idea.DERIVED: (
        r"% rates? ratio per pct percent\w* perc proportion share tasas? taxas? tass[oi] taux porcentaje"
        r" inzidenz\w* cfr mortality letalid\w+ lethality positivity avg average mean median media promedio"
        r" moyenne mittel(wert)? smooth\w* rolling moving ma est estimat\w+ estimad\w+ predicted forecast"
        r" expected lower upper min max ci sd density thousands? millions? growth change trend rt log 7 14"
        r" 21 28 100 1000 100000 threshold baseline umbral limiar seuil"
    ),
    Idea.SUBSET: (
        r"imported importad[oa]s local(ly)? autoctonos male female men women hombres mujeres children"
        r" hommes femmes homens mulheres uomini donne m(a|ae)nnlich weiblich masculin[oa]? fem[ei]nin[oa]?"
        r" adults under over severe mild pcr antigen\w* rapid lab laboratory clinical hcw workers community"
        r" previous prev revised original adjusted raw old"
    ),
    Idea.POPULATION: (
        r"population pop poblacion populacao popolazione bev(o|oe)lkerung einwohner(zahl)? habitante?s"
        r" inhabitants abitanti residents"
    ),
    Idea.NEW: (
        r"new daily weekly monthly nuev[oa]s? diari[oa]s? semanal(es)? semanais nov[oa]s? nuov[ie]"
        r" giornalier[ie] settimanali nouve(aux?|lles) quotidiens? hebdomadaires? neue?n? t(a|ae)glich\w*"
        r" incident increase incremento today"
    ),
    Idea.RUNNING: r"n?cum n?cumul\w* cummul\w* acum\w* accum\w* kum kumul\w* ytd running",
    Idea.TOTAL: r"tot total(s|es|e|i)? totais totaux gesamt\w* insgesamt summe sum overall all",
    Idea.DATE: r"dates? datetime fecha data datum dt time timestamp period[oe]? \w+datum \w{3,}(?<!up)date",
    Idea.DAY: r"day dia giorno jour tag",
    Idea.WEEK: (
        r"(e|epi|iso|mmwr|year)?week(ofyear|num|no)? wk semanas? semaine settimana \w*woche"
        r" kw se (num)?sem ew"
    ),
    Idea.MONTH: r"month mon mes mese mois (melde)?monat",
    Idea.YEAR: r"(epi|iso|mmwr)?year yr ano anio anno annee (melde)?jahr",
    Idea.SEASON: r"season saison temporada stagione",
    Idea.START: r"start(ing)? begin(ning|n)? commencing ini inicio inizio debut",
    Idea.END: r"end(ing|ed|e)? fin fim fine",
    Idea.STAMP: (
        r"updated? created modified checked published publication version vintage issue round snapshot"
        r" release extract\w* datenstand actualizacion atualizacao aggiornamento"
        r" birth dob nacimiento nascimento nascita naissance"
    ),
    Idea.COUNTRY: r"countr(y|ies) ctry nation pais paese nazione pays staat iso",
    Idea.PROVINCE: (
        r"states? provinces? provincia estado uf departa?ment[oe]? department dep bundesland k?c?anton ccaa"
        r" comunidad governorate prefecture oblast entidad"
    ),
    Idea.DISTRICT: (
        r"county counties districts? distrito distretto (land|stadt)?kreis bezirk municip\w+ comun[ae]"
        r" commune gemeinde city town village ciudad cidade citta ville stadt lga ward parish chiefdom"
        r" barrio bairro quartier borough fips neighbou?rhood"
    ),
    Idea.PLACE: (
        r"regions? regiao regione locations? loc areas? places? zon[ea]s? territor\w+ jurisdiction"
        r" geo geo(gra|cod|reg|loc|nam|id|typ|lev|val|area|unit)\w*"
        r" lugar localidade? localita luogo lieu ort gebiet land entity adm admin division maille"
    ),
    Idea.FACILITY: r"hospital facility clinic site school camp",
    Idea.NAME: r"names? nombre nome nom denominazione label",
    Idea.CODE: r"id codes? cod codigo codice pcode geocodigo key abbr\w* sigla ags ubigeo uuid",
    Idea.KIND: r"type tipo typ level nivel category class status source indicator variable measure metric",
    Idea.AGE: r"ages? age(groups?|gr?p|band|cat|class|range) edad idade eta alter altersgruppe etari[ao]",
    Idea.SEX: r"sex gender sexo sexe sesso genero geschlecht",
    Idea.PERSON: r"patient person people paciente paziente caseid",
    Idea.ONSET: r"onset symptoms? sintomas sintomi symptomes erkrankungsbeginn fis dtsinpri",
    Idea.OUTCOME: r"outcome evolucao evolucion desenlace esito condicion",
    Idea.AMOUNT: (
        r"values? counts? i n no nr nb num numbers? numero valor valore valeur wert anzahl cantidad"
        r" quantidade conteo recuento incidence freq frequency observation observed obs entries"
    ),
    Idea.ASIDE: (
        r"lat latitude? lon long lng longitude? weather temp temperatur\w* rain(fall)?"
        r" precip\w* humidity index"
        r" unnamed column row(name|num|id)?s? fid objectid notes? comments? quarter weekday remarks?"
        r" observaciones"
    ),
    Idea.FILLER: (
        r"of the in by and de del da do di des du der la le d e y en report(ed|s|ing)? notified"
        r" notificad[oa]s reportad[oa]s registrad[oa]s gemeldete signales affected res residence"
    ),
}
_CASE_SIGN = re.compile(r"^(case|caso|cas|fall) ?#$", re.IGNORECASE)
_PHRASES = {
    r"(year )?to date|so far": "cumulative",
    r"(per|por|par|pro) (day|dia|jour|tag|week|semana|semaine|woche)|(last |past )?24 h\w*|this week": "new",
    r"covid 19|sars co ?v 2": "covid",
    r"intensive care|terapia intensiva|cuidados intensivos|soins intensifs": "icu",
    r"^(case|caso|cas|fall) (id|no|nr|num|number)$|^id (de )?caso$": "caseid id",
    r"^epid (no|number)$": "caseid id",
    r"(1 (er|st)|first|premier|primer|primeiro|primo|erster) (day|jour|dia|giorno|tag)": "start day",
    r"(?<=deaths )(by|over) (total |confirmed )?cases": "ratio",
    r"debut (de )?(la |des )?(maladie|signes)|inicio (de )?(la )?(enfermedad|doenca)": "onset",
    r"(illness|disease) start|start (of )?(illness|disease)|(fell|became) (ill|sick)": "onset",
    r"member state": "country",
    r"adm(in)? 0": "country",
    r"adm(in)? 1": "province",
    r"adm(in)? [2-4]|health zone|zone de sante|^zs$": "district",
    r"org(ani[sz]ation)? ?unit(name|id|code)?": r"place \2",
    r"sg uf( not)?": "uf",
    r"num def": "deaths",
    r"debutsem|^w c$": "week start",
    r"^(from|desde|von)$": "start",
    r"^(to|until|hasta|bis)$": "end",
    r"^(s no?|sr no|sl no|serial (no|number))$": "id",
    # Some headers run their words together.
    r"(num|ili|sari)(total|today|conf|tested)": r"\1 \2",
    r"((?:num)?(?:cases|deaths))(total|today)": r"\1 \2",
    r"(country|state|region|province|district|county|area|location)(name|code|id)": r"\1 \2",
    r"as of|asof": "updated",
    r"test results": "tests",
    r"sdate": "start date",
    r"edate": "end date",
    r"(dt )?sin pri|date (of )?rash|rash date": "date onset",
    r"(hospital|icu)(admissions)": r"\1 \2",
    r"^total patients$|^patients seen$": "total visits",
    r"spec processed( nb)?|(specimens|samples) (tested|processed)": "tests",
    r"tested positive|positive (tests|specimens|samples)": "positive",
    r"week(start|end)(?:ing)?(?:date)?": r"week \1 date",
    r"deaths (within )?28 days": "deaths",
    r"[xy] (loc|coord\w*)|(loc|coord\w*) [xy]": "longitude",
    r"(metric|indicator|data) value": "value",
    r"estimated population|pop(ulation)? (est|estimate|size)": "population",
    r"tm(in|ax)|wind( ?speed)?": "weather",
    r"^nombre (de |d )(?=cas\b|deces|nouveaux|tests)": "number ",
    r"^(data|dt) (?=field|type|source|value)": "",
}


@cache
def _word_patterns() -> dict[Idea, re.Pattern[str]]:
    return {idea: re.compile("|".join(patterns.split())) for idea, patterns in _WORDS.items()}


@cache
def _phrase_patterns() -> dict[re.Pattern[str], str]:
    return {re.compile(rf"\b(?:{phrase})\b"): word for phrase, word in _PHRASES.items()}


@dataclass(frozen=True)
class Meaning:
    ideas: frozenset[Idea]
    unknown: tuple[str, ...]
    """The words that have no meaning here. They may be a place's name."""

    def has(self, *ideas: Idea) -> bool:
        """Whether it has any of them."""
        return not self.ideas.isdisjoint(ideas)

    def only(self, *ideas: Idea) -> bool:
        return not self.unknown and self.ideas <= {*ideas, Idea.FILLER}

    @property
    def measure(self) -> str | None:
        """What a column of numbers under this header counts."""
        if self.has(Idea.DERIVED, Idea.OTHER_COUNT, Idea.CODE, Idea.POPULATION, Idea.KIND):
            return None
        if self.has(Idea.DEATHS):
            return "deaths"
        if self.has(Idea.ICU):
            return None if self.has(Idea.ADMISSIONS, Idea.NEW, Idea.RUNNING) else "icu"
        if self.has(Idea.CASES, Idea.DEFINITION):
            return "cases"
        return "tests" if self.has(Idea.TESTS) else None


@lru_cache(maxsize=1 << 16)
def meaning(header: str) -> Meaning:
    text = " ".join(words(_CASE_SIGN.sub(r"\1 no", with_spaced_signs(as_written(header)))))
    for phrase, word in () if text.replace(" ", "").isdecimal() else _phrase_patterns().items():
        text = phrase.sub(word, text)
    found = {word: idea_of(word) for word in text.split()}
    ideas = {idea for idea in found.values() if idea}
    ideas |= {Idea.NEW for word in found if re.match("new(case|death)|neu(inf|erk)", word)}
    ideas |= {Idea.RUNNING for word in found if re.match("cum(case|death)", word)}
    return Meaning(frozenset(ideas), tuple(word for word, idea in found.items() if idea is None))


@lru_cache(maxsize=1 << 16)
def idea_of(word: str) -> Idea | None:
    spellings = dict.fromkeys((word, in_english(word)))
    return next(
        (idea for text in spellings for idea, known in _word_patterns().items() if known.fullmatch(text)),
        None,
    )


_TOTAL_LABEL = re.compile(
    r"((grand|gran|sub) ?)?(total(s|es|e|i)?|totaux|gesamt\w*|insgesamt|summe|overall)( .*)?|sum( of .*)?"
    r"|.* (total|gesamt)|tot|combined|totalt|totaal|celkem|razem|ogolem|toplam|jumlah|всего|итого"
    r"|合計|合计|總計|总计|総数|全国|全國"
    r"|(all|alle|todos|todas|tutti|tutte|tous|toutes|both|ambos|ensemble)( .*)?"
    r"|national|nacional|nazionale|nationwide|countrywide|statewide|whole country|bundesweit|bundesgebiet"
)


def is_total(label: str) -> bool:
    """Whether a cell says that its row is the sum of others. All Saints is a parish."""
    text = " ".join(words(label))
    return _TOTAL_LABEL.fullmatch(text) is not None and not re.search(
        r"\b(other|saints|santos|souls|hallows)", text
    )
