import pypdfium2
import pytest

from exogen.assignment.results import Flag, Mark, MistakeInfo, QuestionInfo, Results, StudentResult, Unmatched
from exogen.messages import catalogue
from grader.reporting.report import report_html

MARKUP = '</script><!--<script><img src=x onerror="window.ran=1"> {{ 7*7 }} {% raw %} {n} &amp; \\frac #set'


def mark(status, points=0, **fields):
    return Mark(**{"given": "9,9 mL", **fields}, points=points, max_points=2, status=status)


def student(name, *marks, **fields):
    points, most = sum(each.points for each in marks), 2 * len(marks)
    return StudentResult(
        status="graded",
        name=name,
        points=points,
        max_points=most,
        mark=20 * points / most,
        provisional=any(each.pending for each in marks),
        questions={f"q{index}": each for index, each in enumerate(marks)},
        **fields,
    )


def results(students, count, **fields):
    questions = [
        QuestionInfo(
            id=f"q{index}",
            number=f"{index // 3 + 1}.{index % 3 + 1}",
            exercise=f"Titrage {index // 3 + 1}",
            prompt=f"Énoncé {index + 1}",
            points=2,
        )
        for index in range(count)
    ]
    by_id = {f"s{index}": each for index, each in enumerate(students)}
    return Results(**{"title": "TP", "language": "fr", **fields}, out_of=20, questions=questions, students=by_id)


def small_class(language="fr"):
    right, forgot = mark("correct", 2), mark("wrong", reasons=["sqrt-n", "digits"])
    partial = mark("partial", 1.5, reasons=["added"], expected="9,94 mL", feedback=["Un.", "Deux."], comment="Soigné")
    students = [
        student("Léa", right, partial, forgot, mark("review", given="Parce que")),
        StudentResult(status="missing", name="Noé", points=0, max_points=8),
        student("Inès", right, right, right, right, flags=[Flag(code="copied", detail="Données de Léa")]),
        student("Zoé", mark("blank", given=""), forgot, forgot, right, late=True, penalty=0.5),
    ]
    return results(
        students,
        4,
        language=language,
        mistakes={
            "added": MistakeInfo(title="Somme", advice="En quadrature"),
            "sqrt-n": MistakeInfo(title="Racine", advice="Diviser"),
            "unseen": MistakeInfo(title="Jamais", advice=""),
        },
        unmatched=[Unmatched(file="inconnu.ipynb", reason="Sans nom")],
        ignored=[Unmatched(file="ancien.ipynb", reason="Remplacé")],
    )


def uniform_class(size, count):
    return results([student(f"Élève{n:03}", *[mark("correct", 2)] * count) for n in range(size)], count)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a report, and check afterwards that it raised no error and loaded nothing else."""
    path, errors, requests = tmp_path / "report.html", [], set()
    page = browser.new_page()
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: requests.add(request.url))

    def open_report(shown):
        path.write_text(report_html(shown), encoding="utf-8")
        page.goto(path.as_uri())
        return page

    yield open_report
    page.close()
    assert errors == []
    assert requests == {path.as_uri()}


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_inner_texts()]


def cell(page, row, column):
    return page.locator("#grid tbody tr").nth(row).locator("th, td").nth(column)


def test_both_languages_have_the_same_messages():
    assert catalogue("report", "fr").keys() == catalogue("report", "en").keys()


def test_a_file_name_that_is_not_unicode_can_be_saved():
    shown = small_class()
    shown.unmatched[0].file = "caf\udce9.ipynb"
    assert b"caf?.ipynb" in report_html(shown).encode("utf-8")


def test_a_large_class_stays_light():
    assert len(report_html(uniform_class(300, 50)).encode("utf-8")) < 60 * 300 * 50


@pytest.mark.parametrize(
    ("language", "averages"),
    [
        ("fr", ["Moyenne (provisoire) 11,25* / 20", "Médiane (provisoire) 8,75* / 20"]),
        ("en", ["Mean (provisional) 11.25* / 20", "Median (provisional) 8.75* / 20"]),
    ],
)
def test_the_summary_leaves_missing_students_out_of_the_averages(visit, language, averages):
    page = visit(small_class(language))
    assert texts(page, "#graded dd, #missing dd") == ["3 / 4", "1"]
    assert texts(page, "#mean, #median") == averages
    assert page.locator("html").get_attribute("lang") == language


def test_the_distribution_counts_full_marks_and_hatches_provisional_ones(visit):
    page = visit(small_class())
    assert texts(page, ".bin") == ["", "", "1", "", "1", "", "", "", "", "1"]
    assert page.locator(".bin").nth(4).locator(".hatched").count() == page.locator(".bar.hatched").count() == 1


def test_the_grid_reads_without_colour(visit):
    page = visit(small_class())
    assert texts(page, "#grid tbody tr") == [
        "Léa 8,75* ✓ ◐ ✗ ?",
        "Noé Copie non rendue",
        "⚑ Inès 20 ✓ ✓ ✓ ✓",
        "Zoé (en retard) 5 – ✗ ✗ ✓",
    ]
    assert texts(page, '.exercises th[colspan="3"]') == ["Titrage 1"]
    # 4/6, 3.5/6 and 2/6, then 4/4: the answer in review does not count.
    assert texts(page, ".rates") == ["Réussite (%) 67 58 33 100"]


def test_a_click_shows_the_answer_and_its_feedback(visit):
    page = visit(small_class())
    cell(page, 0, 3).click()
    assert texts(page, "#detail h3") == ["Léa · 1.2 · Titrage 1"]
    expected = ["Énoncé 2", "9,9 mL", "9,94 mL", "1,5 / 2 · En partie juste", "Un. Deux.", "Soigné"]
    assert texts(page, "#detail dd") == expected
    cell(page, 0, 0).click()
    assert texts(page, "#detail dd") == ["8,75 / 20 (provisoire)", "3,5 / 8 (provisoire)"]
    cell(page, 3, 1).click()
    assert texts(page, "#detail .late") == ["Pénalité déduite de la note : 0,5"]
    page.get_by_role("button", name="Fermer").click()
    assert page.locator("#detail").is_hidden()


def test_the_keyboard_walks_the_grid_and_keeps_its_column(visit):
    page = visit(small_class())
    page.locator("#order").focus()
    page.keyboard.press("Tab")
    for key, title in [
        ("Enter", "Léa"),
        ("End", "Léa · 2.1 · Titrage 2"),
        ("ArrowLeft", "Léa · 1.3 · Titrage 1"),
        ("ArrowDown", "Noé"),
        ("ArrowDown", "Inès · 1.3 · Titrage 1"),
        ("PageDown", "Zoé · 1.3 · Titrage 1"),
    ]:
        page.keyboard.press(key)
        assert texts(page, "#detail h3") == [title]
    chosen = page.locator(":focus").bounding_box()
    assert chosen["y"] + chosen["height"] <= page.locator("#detail").bounding_box()["y"]
    page.keyboard.press("Escape")
    assert page.locator("#detail").is_hidden()


def test_students_can_be_sorted_and_found_without_accents(visit):
    page = visit(small_class())
    page.select_option("#order", label="note décroissante")
    assert texts(page, "#grid tbody th") == ["⚑ Inès", "Léa", "Zoé (en retard)", "Noé"]
    cell(page, 0, 2).click()
    assert texts(page, "#detail h3") == ["Inès · 1.1 · Titrage 1"]
    page.fill("#search", "LEA")
    assert texts(page, "#grid tbody th:visible") == ["Léa"]
    page.fill("#search", "personne")
    assert page.locator("#nobody").is_visible()


def test_mistakes_are_ranked_by_students_and_questions_by_success(visit):
    page = visit(small_class())
    assert texts(page, "#mistakes li") == [
        "2 élèves Racine Diviser Questions 1.3 (2 élèves), 1.2 (1 élève)",
        "1 élève Somme En quadrature Question 1.2",
    ]
    assert texts(page, "#hardest .figure") == ["33 %", "58 %", "67 %"]


def test_what_awaits_review_is_listed_and_ignored_files_are_folded(visit):
    (review,) = texts(visit(small_class()), "#review")
    for expected in ("review.csv", "inconnu.ipynb Sans nom", "Inès Données de Léa", "Léa Parce que"):
        assert expected in review
    assert "1 fichier laissé de côté" in review
    assert "ancien.ipynb" not in review


def test_markup_in_any_text_stays_text(visit):
    answer = mark("wrong", given=MARKUP, expected=MARKUP, feedback=[MARKUP], comment=MARKUP, reasons=["m"])
    flags, files = [Flag(code=MARKUP, detail=MARKUP)], [Unmatched(file=MARKUP, reason=MARKUP)]
    shown = results(
        [student(MARKUP, answer, mark("review", given=MARKUP), flags=flags, file=MARKUP, comment=MARKUP)],
        2,
        title=MARKUP,
        mistakes={"m": MistakeInfo(title=MARKUP, advice=MARKUP)},
        unmatched=files,
        ignored=files,
    )
    for question in shown.questions:
        question.prompt = question.exercise = question.number = MARKUP
    page = visit(shown)
    cell(page, 0, 2).click()
    assert texts(page, "h1, #detail dd:not(.points), #review dd:visible") == [MARKUP] * 9
    assert page.locator("img").count() == 0
    assert page.evaluate("window.ran") is None


def test_namesakes_and_dropped_questions_stay_apart(visit):
    page = visit(results([student("Léa", mark("correct", 2)), student("Léa", mark("wrong"))], 2))
    assert texts(page, "#grid tbody tr") == ["Léa (s0) 20 ✓", "Léa (s1) 0 ✗"]
    assert texts(page, ".rates") == ["Réussite (%) 50 –"]
    cell(page, 1, 3).click()
    assert texts(page, "#detail h3") == ["Léa (s1)"]


@pytest.mark.parametrize("size", [0, 1])
def test_a_class_with_nothing_graded_has_a_report(visit, size):
    unreadable = StudentResult(status="unreadable", name="Noé", points=0, max_points=2)
    page = visit(results([unreadable] * size, size))
    assert "Aucune copie" in texts(page, "#distribution")[0]
    assert page.locator("#mean").count() == 0


def test_a_large_class_is_shown_in_batches_but_searched_whole(visit):
    page = visit(uniform_class(200, 2))
    assert page.locator("#grid tbody tr:visible").count() == 150
    page.fill("#search", "199")
    assert texts(page, "#grid tbody th:visible") == ["Élève199"]
    page.fill("#search", "")
    page.get_by_role("button", name="Afficher la suite (50)").click()
    assert page.locator("#grid tbody tr:visible").count() == 200


@pytest.mark.parametrize(("size", "count"), [(160, 3), (3, 60), (3, 120)])
def test_every_student_and_question_is_printed(visit, size, count):
    page = visit(uniform_class(size, count))
    cell(page, 0, 2).click()
    pages = pypdfium2.PdfDocument(page.pdf(prefer_css_page_size=True))
    # PDFium takes rotated headings and narrow tables for vertical text, and breaks their words.
    printed = "".join(word for each in pages for word in each.get_textpage().get_text_range().split())
    assert f"Élève{size - 1:03}" in printed
    assert f"{count // 3}.3" in printed
    assert printed.count("✓") == size * count + 1  # and one in the legend
    assert "Fermer" not in printed
