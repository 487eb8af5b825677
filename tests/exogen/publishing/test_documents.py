"""What the PDFs hold, read back from them."""

import re

import pypdfium2
import pytest

from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Sheet
from exogen.authoring.catalogue import catalogue_folders
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part, part_from
from exogen.authoring.plain_text import plain_text
from exogen.messages import catalogue
from exogen.publishing import joining, pdf
from exogen.publishing.key import key_pdf
from exogen.publishing.typst_markup import Markup
from exogen.publishing.worksheet import worksheet_pdf

MARGIN = 55  # of the 56.7 points that 20 mm make
PH = [10.1, 10.0, 9.7, 9.7, 9.7, 10.0, 10.2, 9.9, 9.8, 10.3]


def text_of(document):
    return " ".join(" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(document))


def sheet_of(name, lang="fr", readings=None, **settings):
    settings = Settings(exercises=[name], language=lang, **settings)
    exercise = Exercise(catalogue_folders()[name], settings.rules)
    return Sheet(
        "K7M-4QXP", ["Zoé"], settings, [part_from(exercise, readings) if readings else draw_part(exercise, "")]
    )


def test_the_key_works_each_step_with_the_students_numbers():
    key = text_of(key_pdf(sheet_of("acid-base-titration", readings={"V_pH": PH})))
    for figure in ("10,1 10,0 9,7 9,7 9,7", "99,4 mL", "0,2171 mL", "0,06864 mL", "(9,940 ± 0,069) mL"):
        assert figure in key


def test_the_worksheet_holds_the_readings_and_no_answer():
    worksheet = text_of(worksheet_pdf(sheet_of("acid-base-titration", "en", {"V_pH": PH})))
    assert "10.1 10.0 9.7 9.7 9.7" in worksheet
    assert not re.search(r"9\.94|0\.069|0\.217", worksheet)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({}, "standard uncertainty"),
        ({"convention": "one-digit"}, "1 significant figure, rounded up"),
        ({"convention": "expanded"}, "(152.37 ± 0.28) g"),
        ({"writing": {"digits": "1 or 2", "rounding": "truncate"}}, "1 or 2 significant figures, truncated"),
        ({"writing": {"confidence": 99}}, "3.250"),
        ({"writing": {"threshold": 2.5}}, "below 2.5"),
    ],
)
def test_the_worksheet_states_its_convention(settings, words):
    assert words in text_of(worksheet_pdf(sheet_of("acid-base-titration", "en", **settings)))


@pytest.mark.parametrize("name", catalogue_folders())
def test_nothing_passes_the_margin_and_french_has_no_decimal_point(name):
    sheet = sheet_of(name, convention="expanded")
    numbers = {item.number for item in sheet.items}
    for document in (worksheet_pdf(sheet), key_pdf(sheet)):
        assert set(re.findall(r"\d+\.\d+", text_of(document))) <= numbers
        for page in pypdfium2.PdfDocument(document):
            pixels = page.render(scale=1, grayscale=True).to_numpy()
            assert pixels[:, :MARGIN].min() == pixels[:, -MARGIN:].min() == 255


@pytest.mark.parametrize(
    ("markdown", "expected"),
    [
        ("a #b @c <d> [e] // f \\\\ 5_000", "a #b @c <d> [e] // f \\ 5_000"),
        ("$3{,}43$ $3,43$ $3.43$", "3,43 3,43 3,43"),
        (r"$\ce{2 H2O}$", "2 H2O"),
        ('l\'eau : "pure" ?', "l’eau : « pure » ?"),
        ("| a | b |\n|---|---|\n| 1 | 2 |", "a b 1 2"),
        ("1. un\n2. deux", "1. un 2. deux"),
    ],
)
def test_markdown_prints_as_it_reads(markdown, expected):
    markup = Markup("fr")
    printed = text_of(pdf.compile_pdf(f'#import "layout.typ": *\n{markup.markdown(markdown)}', markup.files))
    assert printed.replace(" ", "") == expected.replace(" ", "")


@pytest.mark.parametrize("batch", [1, 10**8], ids=["one at a time", "all at once"])
def test_each_document_starts_on_a_new_sheet_of_paper(tmp_path, monkeypatch, batch):
    monkeypatch.setattr(joining, "_BATCH_BYTES", batch)
    for name, pages in (("a", 1), ("b", 2), ("c", 3)):
        (tmp_path / name).write_bytes(pdf.compile_pdf("#pagebreak()".join([name] * pages), {}))
    joining.join([tmp_path / name for name in "abc"], tmp_path / "all.pdf")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a", "all.pdf", "b", "c"]
    pages = pypdfium2.PdfDocument(tmp_path / "all.pdf")
    assert [page.get_textpage().get_text_range() for page in pages] == ["a", "", "b", "b", "c", "c", "c", ""]


@pytest.mark.parametrize(
    ("markdown", "plain"),
    [
        (r"$N \gg 1$, $a \neq b$, $x \propto \sin t$, $\infty$", "N ≫ 1, a ≠ b, x ∝ sin t, ∞"),
        (r"$20^\circ$, $\mathbf{F}$, $\{1\}$, $2~x$", "20°, F, {1}, 2 x"),
        (r"costs 5 \$ or 6 \$, \#1", "costs 5 $ or 6 $, #1"),
        ("**a * b**, *not* `c**2`, m*g or **$x$**", "a * b, not c**2, m*g or x"),
    ],
)
def test_plain_text_keeps_the_signs_that_the_page_shows(markdown, plain):
    assert plain_text(markdown, "en") == plain


def test_a_prompt_as_plain_text():
    latex = r"Give **$u(\lambda_\mathrm{max})$** from $\frac{a + b}{2}\sqrt{x^{2}}$."
    assert plain_text(latex, "en") == "Give u(λ_max) from (a + b)/2√(x^2)."


def test_a_number_keeps_its_unit_on_its_line():
    assert plain_text("50 Ω at 640 nm, in 2 minutes", "en") == "50\u00a0Ω at 640\u00a0nm, in 2 minutes"


def test_every_message_exists_in_both_languages_with_the_same_fields(pytestconfig):
    for file in (pytestconfig.rootpath / "templates" / "messages").glob("*.en.toml"):
        french, english = (
            {name: set(re.findall(r"(?<!\{)\{(\w+)\}", text)) for name, text in catalogue(file.name[:-8], lang).items()}
            for lang in ("fr", "en")
        )
        assert french == english
