import hashlib
import io
import json
import re
import shlex

import docx
import pypdf
import pytest

from hydrorisk_core import notation
from hydrorisk_core.cli import main
from hydrorisk_core.exports import report as reporting
from hydrorisk_core.exports.document.material import ReportOptions
from tests.exports import reading
from tests.exports.awkward import NAMES, STUDY, TITLE

DOCUMENTS = [".pdf", ".docx", ".html"]


@pytest.fixture
def overview(study_file, capsys):
    main(["run", str(study_file), "--json"])
    return json.loads(capsys.readouterr().out)["results"]["overview"]


@pytest.mark.parametrize("suffix", DOCUMENTS)
def test_a_document_has_each_dams_probability_as_the_command_gives_it(overview, exported, suffix):
    text = reading.TEXT[suffix](exported(suffix))
    for key, dam in STUDY.dams.items():
        assert f"{dam.name} II {notation.probability(overview['figures'][f'failure.{key}']['value'])}" in text


def test_the_workbook_stores_every_figure_as_a_number(overview, exported):
    beside = {
        cell.value: cell.offset(column=1).value
        for cell in reading.cells(exported(".xlsx"))
        if cell.parent.title == "Figures" and cell.column == 2
    }
    for figure in overview["figures"].values():
        assert beside[figure["label"]] == pytest.approx(figure["value"], rel=1e-15, abs=0)


def test_the_zip_has_every_figure_to_the_last_digit(overview, exported):
    rows = reading.csv_rows(reading.members(exported(".zip"))["tables/000-every-figure.csv"])[1:]
    assert {row[1].removeprefix("'"): float(row[2]) for row in rows} == {
        figure["label"]: figure["value"] for figure in overview["figures"].values()
    }


@pytest.mark.parametrize("suffix", [*DOCUMENTS, ".xlsx"])
def test_names_and_the_title_stay_as_typed_and_keys_stay_out(exported, suffix):
    text = reading.TEXT[suffix](exported(suffix))
    assert TITLE in text
    assert [name for name in NAMES if f"Inputs: {name}" not in text] == []
    assert "key_" not in text


def test_chart_labels_stay_as_typed(exported):
    for svg in reading.members(exported(".zip"), ".svg").values():
        labels = reading.svg_labels(svg)
        assert [name for name in NAMES if not any(label.startswith(name) for label in labels)] == []
        assert any(TITLE in label for label in labels)


def test_the_html_draws_its_charts_with_names_as_typed_and_requests_nothing(exported, chromium, tmp_path):
    (path := tmp_path / "report.html").write_bytes(exported(".html"))
    page, requested = chromium.new_page(), []
    page.on("request", lambda request: requested.append(request.url))
    page.goto(path.as_uri())
    for chart in page.locator(".chart").all():
        chart.scroll_into_view_if_needed()
        chart.locator(".main-svg").first.wait_for()
    assert NAMES in [chart.locator(".ytick").all_text_contents() for chart in page.locator(".chart").all()[:2]]
    assert page.locator("h1").inner_text() == TITLE
    assert requested == [path.as_uri()]


def test_no_cell_of_the_workbook_is_a_formula(exported):
    assert {cell.data_type for cell in reading.cells(exported(".xlsx"))} == {"s", "n"}


def test_no_cell_of_a_csv_is_a_formula(exported):
    tables = reading.members(exported(".zip"), ".csv").values()
    cells = {cell for table in tables for row in reading.csv_rows(table) for cell in row}
    assert {"'=1+1", NAMES[0]} <= cells
    assert [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))] == []


def test_no_name_steers_a_file_name_in_the_zip(exported):
    tame = r"study\.toml|tables/\d{3}-[\w-]+\.csv|charts/\d{3}-[\w-]+\.(svg|pdf|png)"
    assert [name for name in reading.members(exported(".zip")) if not re.fullmatch(tame, name)] == []


@pytest.mark.parametrize("suffix", reading.TEXT)
def test_every_format_marks_assumed_inputs(overview, exported, suffix):
    assert f"Rests on {len(overview['assumed'])} assumed inputs." in reading.TEXT[suffix](exported(suffix))


def test_every_page_and_every_chart_or_table_standing_alone_marks_assumed_inputs(exported):
    archive = exported(".zip")
    texts = [
        *reading.pdf_pages(exported(".pdf")),
        *(" ".join(reading.svg_labels(svg)) for svg in reading.members(archive, ".svg").values()),
        *(reading.pdf_pages(chart)[0] for chart in reading.members(archive, ".pdf").values()),
        *(table.decode() for table in reading.members(archive, ".csv").values()),
    ]
    assert [text for text in texts if not re.search(r"ests\s*on\s*\d+\s*assumed\s*inputs", text)] == []


def test_the_last_pages_hash_is_that_of_the_study_in_the_zip_and_in_the_pdf(exported):
    study = reading.members(exported(".zip"))["study.toml"]
    assert hashlib.sha256(study).hexdigest() in reading.pdf_pages(exported(".pdf"))[-1]
    assert pypdf.PdfReader(io.BytesIO(exported(".pdf"))).attachments["study.toml"] == [study]


def test_the_last_pages_command_repeats_the_report(exported, tmp_path, monkeypatch):
    (tmp_path / "study.toml").write_bytes(reading.members(exported(".zip"))["study.toml"])
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(reading.html_text(exported(".html")).rpartition("run: hydrorisk ")[2])) == 0
    assert (tmp_path / "report.html").read_bytes() == exported(".html")


def test_word_has_real_headings_and_numbered_captions(exported):
    document = docx.Document(io.BytesIO(exported(".docx")))
    assert "Brief" in [paragraph.text for paragraph in document.paragraphs if paragraph.style.name == "Heading 1"]
    fields = document.element.xpath("//w:fldSimple/@w:instr")
    assert fields.count(r"SEQ Table \* ARABIC") == len(document.tables)
    assert fields.count(r"SEQ Figure \* ARABIC") == len(document.inline_shapes) > 0


def test_progress_only_rises():
    shares = []
    reporting.report(STUDY, ".xlsx", ReportOptions(("overview", "cascade")), shares.append)
    assert shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1


def test_a_failed_export_leaves_an_existing_file_as_it_was(study_file, tmp_path, monkeypatch):
    def fail(outline):
        raise ValueError("It failed midway.")

    monkeypatch.setattr(reporting, "workbook", fail)
    (output := tmp_path / "report.xlsx").write_bytes(b"signed")
    assert main(["report", str(study_file), "-o", str(output), "--chapters", "overview"]) == 2
    assert output.read_bytes() == b"signed" and list(tmp_path.iterdir()) == [output]


@pytest.mark.parametrize("suffix", [".pdf", ".docx", ".zip"])
def test_without_a_browser_static_formats_say_what_to_install(study_file, tmp_path, monkeypatch, capsys, suffix):
    monkeypatch.setenv("BROWSER_PATH", str(tmp_path / "no-browser"))
    (output := tmp_path / f"report{suffix}").write_bytes(b"signed")
    assert main(["report", str(study_file), "-o", str(output)]) == 2
    assert "Google Chrome, Chromium or Microsoft Edge" in capsys.readouterr().err
    assert output.read_bytes() == b"signed"


@pytest.mark.parametrize("suffix", [".xlsx", ".html"])
def test_without_a_browser_excel_and_html_work(study_file, tmp_path, monkeypatch, suffix):
    monkeypatch.setenv("BROWSER_PATH", str(tmp_path / "no-browser"))
    output = tmp_path / f"report{suffix}"
    assert main(["report", str(study_file), "-o", str(output), "--chapters", "overview"]) == 0
    assert TITLE in reading.TEXT[suffix](output.read_bytes())
