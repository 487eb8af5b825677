import exogen
from exogen import questions

SIGN = """
from exogen.questions.choice import Choice


class Sign(Choice):
    def __init__(self, quantity):
        super().__init__(negative=quantity < 0, positive=True)

    def default_label(self, key, lang):
        return key
"""


def test_a_new_kind_is_one_new_file(tmp_path, monkeypatch):
    (tmp_path / "sign.py").write_text(SIGN, encoding="utf-8")
    monkeypatch.setattr(questions, "__path__", [*questions.__path__, str(tmp_path)])
    monkeypatch.setattr(questions, "question_kinds", questions.question_kinds.__wrapped__)
    folder = tmp_path / "charge"
    folder.mkdir()
    model = 'from exogen import Sign\ndef build(lab):\n    lab.ask("sign", Sign(lab.given("q", (-5, 5), "C")))\n'
    (folder / "model.py").write_text(model, encoding="utf-8")
    (folder / "en.md").write_text("# Charge\n::: question sign\nIs {{ q }} positive?\n:::\n", encoding="utf-8")
    (report,) = exogen.check([folder], draws=10)
    assert report.sound
    assert all(key in report.questions[0].spread for key in ("negative", "positive"))


def test_every_public_name_exists():
    assert [name for name in exogen.__all__ if getattr(exogen, name, None) is None] == []
