"""A student at work on a web worksheet: in a browser, or by the file that it would save."""

import json


def field(page, name):
    return page.locator(f'[name="{name}"]')


def answer(page, question, text):
    if field(page, question).count() > 1:
        page.locator(f'label:has([name="{question}"])', has_text=text).tap()
    else:
        field(page, question).fill(text)


def save(page, folder):
    with page.expect_download() as started:
        page.locator("#save").tap()
    target = folder / started.value.suggested_filename
    started.value.save_as(target)
    return target


def saved_file(code, answers, **more):
    """As docs/formats.md describes it."""
    return json.dumps({"kind": "exogen-web-worksheet", "format": 1, "sheet": code, "answers": answers, **more})


def marks(result):
    """All that a student is told."""
    return {id_: (m.status, m.points, m.reasons, m.feedback) for id_, m in result.questions.items()}
