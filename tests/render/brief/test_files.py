"""The brief, as a run publishes it."""

import io
from dataclasses import replace

import docx
import msgspec
import pytest
from PIL import Image
from pypdf import PdfReader

from episitrep.documents.encoding import from_json
from episitrep.documents.region import RegionDocument
from episitrep.documents.summary import Summary
from episitrep.documents.wording import UNCALIBRATED
from episitrep.render.brief.comment import CUT
from episitrep.render.brief.files import write_brief
from tests.counts import write_counts
from tests.papers import UNKNOWN_SCRIPT, font_of_unknown_script, pages_of, words_of
from tests.reports import episitrep, latest

MARKUP = '#panic("x") *a* _b_ $c$ <d> @e //f \\g &amp;'
COMMENT = f"Two wards have closed. {MARKUP}\n\n- Vaccinate contacts.\n- Test on Monday."


def run(folder, names, *flags):
    counts = write_counts(folder / "counts.csv", names)
    assert episitrep("run", counts, "--out", folder / "site", "--name", "wards", *flags) == 0
    return msgspec.convert(latest(folder / "site", "wards"), Summary)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("brief")


@pytest.fixture(scope="module")
def summary(folder):
    (folder / "comment.txt").write_text(COMMENT, encoding="utf-16", newline="\r\n")
    return run(folder, ("Lombardia", "Veneto", "Lazio"), "--comment", folder / "comment.txt")


@pytest.fixture(scope="module")
def region(summary, folder):
    total = next(row for row in summary.regions if row.id == summary.groups[0].total)
    return from_json((folder / "site" / total.json).read_bytes(), RegionDocument)


@pytest.fixture(scope="module")
def pdf(summary, folder):
    return (folder / "site" / summary.files.brief_pdf).read_bytes()


@pytest.fixture(scope="module")
def word_file(summary, folder):
    return (folder / "site" / summary.files.brief_docx).read_bytes()


def test_both_files_hold_the_first_screen_the_regions_and_the_comment_as_typed(summary, pdf, word_file):
    assert summary.comment == COMMENT
    assert len(pages_of(pdf)) == 2
    for text in (" ".join(pages_of(pdf)), words_of(word_file)):
        assert all(answer.text in text for answer in summary.groups[0].situation.answers)
        assert all(f"{row.name} {round(row.cases_7d):,} " in text for row in summary.regions)
        assert MARKUP in text
        assert "Vaccinate contacts." in text
        assert "counts.csv" in text
    assert [source.role for source in summary.sources] == ["input"]


def test_the_pdf_is_tagged_and_its_charts_and_map_are_vectors_with_real_labels(pdf):
    reader = PdfReader(io.BytesIO(pdf))
    root = reader.root_object

    def tags(node):
        node = node.get_object()
        if isinstance(node, list):
            yield from (tag for child in node for tag in tags(child))
        elif isinstance(node, dict) and "/K" in node:
            yield node.get("/S"), node.get("/Alt", "")
            yield from tags(node["/K"])

    found = list(tags(root["/StructTreeRoot"]))
    assert root["/MarkInfo"]["/Marked"]
    assert {"/H1", "/Table", "/TH", "/L", "/Figure"} <= {name for name, _ in found}
    assert {alt.partition(".")[0] for name, alt in found if name == "/Figure"} == {"Chart", "Map"}
    assert not [image for page in reader.pages for image in page.images]
    assert "95% range" in pages_of(pdf)[1]


def test_the_word_file_has_words_own_headings_lists_and_described_pictures(word_file):
    document = docx.Document(io.BytesIO(word_file))
    styles = {paragraph.text: paragraph.style.name for paragraph in document.paragraphs}
    assert (styles["Comment"], styles["Test on Monday."]) == ("Heading 1", "List Bullet")
    assert {shape._inline.docPr.get("descr")[:3] for shape in document.inline_shapes} == {"Cha", "Map"}


def test_the_same_report_gives_the_same_bytes(summary, region, monkeypatch):
    first = write_brief(summary, region, None)
    monkeypatch.setattr("time.time", lambda: 2e9)
    assert write_brief(summary, region, None) == first


def test_thousands_of_regions_with_long_names_and_warnings_still_take_two_pages(summary, region):
    rows = [replace(summary.regions[-1], id=f"r{n}", name=f"Ward {n} " * 40) for n in range(3000)]
    group = replace(summary.groups[0], members=[row.id for row in rows])
    long = replace(
        summary,
        regions=[*summary.regions, *rows],
        groups=[group],
        warnings=["Odd. " * 500] * 99,
        comment=None,
    )
    pages = pages_of(write_brief(long, region, None).pdf)
    assert len(pages) == 2
    assert "of 3,000 regions" in " ".join(pages)
    assert "more warnings" in pages[-1]


@pytest.mark.parametrize(
    ("comment", "is_cut"),
    [("Wash hands. " * 660, False), ("WASH HANDS. " * 1600, True), ("- a\n" * 900, True)],
)
def test_a_long_comment_takes_a_third_page_and_only_then_is_cut(summary, region, comment, is_cut):
    pages = pages_of(write_brief(replace(summary, comment=comment), region, None).pdf)
    assert len(pages) == 3
    assert (CUT in " ".join(pages)) == is_cut


@pytest.mark.parametrize(
    "text", ["a\x00\x1b\ud800\uffff\u202eb", "\u200d", "\u0301", "\U0001fae8" * 9, "W" * 5000]
)
def test_odd_text_can_be_typeset_anywhere(summary, region, text):
    rows = [replace(row, name=text) for row in summary.regions]
    group = replace(summary.groups[0], situation=replace(summary.groups[0].situation, title=text))
    brief = write_brief(
        replace(summary, regions=rows, groups=[group], comment=text, warnings=[text]), region, None
    )
    assert "Caveats and sources" in pages_of(brief.pdf)[-1]
    assert "Caveats and sources" in words_of(brief.docx)


def test_a_failure_to_typeset_does_not_lose_the_report(tmp_path, monkeypatch):
    monkeypatch.setattr("episitrep.render.brief.files.to_pdf", lambda paper: 1 / 0)
    summary = run(tmp_path, ("North",))
    assert summary.complete
    assert (summary.files.brief_pdf, summary.files.brief_docx) == (None, None)
    assert "no brief" in summary.warnings[-1]


def test_a_script_with_no_font_is_warned_of_until_one_is_given(tmp_path):
    def texts(summary):
        site, row = tmp_path / "site", next(row for row in summary.regions if row.name == UNKNOWN_SCRIPT)
        pdfs = (site / summary.files.brief_pdf, next(site.glob("*.pdf")))
        assert UNKNOWN_SCRIPT in words_of((site / summary.files.brief_docx).read_bytes())
        title = Image.open(site / row.png).convert("L").crop((36, 32, 50, 46))
        return row.id, [" ".join(pages_of(pdf.read_bytes())) for pdf in pdfs], title.getextrema()[1] < 60

    without = run(tmp_path, ("North", UNKNOWN_SCRIPT), "--pdf")
    id, pdfs, is_title_a_square = texts(without)
    assert "--fonts" in without.warnings[-1]
    assert all(id in text and UNKNOWN_SCRIPT not in text for text in pdfs)
    assert not is_title_a_square

    (tmp_path / "fonts").mkdir()
    (tmp_path / "fonts" / "squares.ttf").write_bytes(font_of_unknown_script())
    given = run(tmp_path, ("North", UNKNOWN_SCRIPT), "--pdf", "--fonts", tmp_path / "fonts")
    id, pdfs, is_title_a_square = texts(given)
    assert given.warnings == without.warnings[:-1]
    assert all(id not in text and UNKNOWN_SCRIPT in text for text in pdfs)
    assert is_title_a_square


@pytest.mark.parametrize(
    ("flag", "data", "message"),
    [
        ("--comment", b"PK\x03\x04\x00\x00", "a comment is plain text"),
        ("--comment", "Région".encode("cp1252"), "UTF-8"),
        ("--comment", b"a" * 20_001, "20,000 characters"),
        ("--fonts", b"<html>", "not a TrueType or OpenType font"),
    ],
    ids=["a Word file", "not UTF-8", "too long", "no font"],
)
def test_a_file_that_is_no_comment_or_no_font_is_refused(tmp_path, capsys, flag, data, message):
    (tmp_path / "given").write_bytes(data)
    counts = write_counts(tmp_path / "counts.csv", ("North",))
    assert episitrep("run", counts, "--out", tmp_path / "site", flag, tmp_path / "given") != 0
    assert message in capsys.readouterr().err


def test_a_line_lists_brief_gives_its_reporting_delay_and_nothing_on_risk_levels(summary, region):
    delay = "Of the cases so far, nine in ten were reported within 5 days of onset."
    late = replace(region, epidemic_curve=replace(region.epidemic_curve, delay=delay))
    outbreak = replace(summary, kind="outbreak", notes=[UNCALIBRATED, "Another note."])
    text = " ".join(
        one.text for one in docx.Document(io.BytesIO(write_brief(outbreak, late, None).docx)).paragraphs
    )
    assert delay in text and "Another note." in text and "risk levels" not in text
