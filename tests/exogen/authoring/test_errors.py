"""A mistake in a model or a text is told with its file, its line and a remedy."""

import pytest

import exogen


@pytest.fixture
def cube(tmp_path):
    exogen.new(tmp_path / "cube")
    return tmp_path / "cube"


@pytest.mark.parametrize(
    ("file", "before", "after", "blamed", "words"),
    [
        ("model.py", "m / a.mean**3", "m / a.mean**2", "model.py", "units do not agree"),
        ("model.py", "m / a.mean**3", "(m + a.mean) / a.mean**3", "model.py", "is added to"),
        ("model.py", "m / a.mean**3", "mass / a.mean**3", "model.py", "'mass' is not defined"),
        ("model.py", "m / a.mean**3", "m / a.mean**3)", "model.py", "Mend the Python"),
        ("model.py", "m / a.mean**3", '"m / a**3"', "model.py", "without quotes"),
        ("model.py", "m / a.mean**3", "m / __import__('math').pow(a.mean, 3)", "model.py", "from exogen"),
        ("model.py", "m / a.mean**3", "m / __import__('numpy').power(a.mean, 3)", "model.py", "from exogen"),
        ("model.py", '"2.70", "g/cm^3"', '"2.70", "grams per cube"', "model.py", "is not a unit"),
        ("model.py", "m / a.mean**3", 'lab.derive("x", lab.given("y", [1, 2], "g") / a**3).mean', "model.py", "y (2)"),
        (
            "model.py",
            "m / a.mean**3",
            'm / a.mean**3 * lab.compute("x", abs, lab.given("y", [1, 2]))',
            "model.py",
            "series=True",
        ),
        ("model.py", "half_width=0.2", "tolerance=0.2", "model.py", "half_width"),
        ("model.py", "half_width=0.2", "half_width=-0.2", "model.py", "is negative"),
        ("model.py", "Result(a.mean)", "Result(a)", "model.py", "a.mean"),
        ("model.py", "Result(a.mean)", "Result(edge)", "model.py", "never sees"),
        ("model.py", "Result(a.mean)", "Result(rho_Al)", "model.py", "has no uncertainty"),
        ("model.py", "Result(a.mean)", "a.mean", "model.py", "has no kind"),
        ("model.py", 'lab.given("rho_Al"', 'lab.given("m"', "model.py", "used twice"),
        ("model.py", '"g", step=0.1', r'"g", symbol=r"\mas", step=0.1', "model.py", "does not compile"),
        ("model.py", 'lab.ask("z"', 'lab.ask("extra", Quantity(z)); lab.ask("z"', "model.py", "has no prompt"),
        ("fr.md", "{{ rho_Al }}", "{{ rho_al }}", "fr.md", "Did you mean rho_Al?"),
        ("fr.md", "{{ m.half_width }}", "{{ m.tolerance }}", "fr.md", "m has no tolerance"),
        ("fr.md", "{{ rho_Al }}", "{{ rho }}", "fr.md", "give an answer away"),
        ("fr.md", "{{ rho_Al }}", "{{ rho_Al }", "fr.md", "Check the {{ }}"),
        ("fr.md", "{{ table(a) }}", "{{ table(b) }}", "fr.md", "nothing named b"),
        ("fr.md", "$u(m)$", r"$u(\mass)$", "fr.md", r"unknown command \mass"),
        ("fr.md", "$u(m)$", r"$\frac{u}{m$", "fr.md", "does not compile"),
        ("fr.md", "question edge", "question side", "fr.md", "no question named side"),
        ("fr.md", "::: remark", "::: note", "fr.md", "has no meaning here"),
        ("fr.md", "{{ table(a) }}", "![](cube.png)", "fr.md", "cube.png is missing"),
    ],
)
def test_the_error_names_the_line(cube, tmp_path, file, before, after, blamed, words):
    text = (cube / file).read_text(encoding="utf-8")
    (cube / file).write_text(text.replace(before, after, 1), encoding="utf-8")
    with pytest.raises(exogen.ExogenError) as raised:
        exogen.preview(cube, out=tmp_path / "out")
    assert (raised.value.file, raised.value.line) == (cube / blamed, text[: text.index(before)].count("\n") + 1)
    assert words in str(raised.value)


def test_a_model_that_gives_no_fair_sheet_says_why(cube, tmp_path):
    with (cube / "model.py").open("a", encoding="utf-8") as file:
        file.write("    lab.require(m < 1)\n")
    with pytest.raises(exogen.ExogenError, match="the requirement on m does not hold"):
        exogen.preview(cube, out=tmp_path / "out")


def test_files_that_notepad_saved_and_a_single_language(cube, tmp_path):
    (cube / "en.md").unlink()
    for name, encoding in (("fr.md", "cp1252"), ("model.py", "utf-16")):
        (cube / name).write_text((cube / name).read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    notebook = exogen.preview(cube, out=tmp_path / "out").files[1]
    assert "son arête" in notebook.read_text(encoding="utf-8")
    with pytest.raises(exogen.ExogenError, match=r"has no en\.md"):
        exogen.preview(cube, lang="en")


def test_check_fails_an_unsound_exercise_and_warns_of_an_unprinted_figure(cube):
    text = (cube / "en.md").read_text(encoding="utf-8")
    (cube / "en.md").write_text(text.replace("{{ m.half_width }}", "0.2"), encoding="utf-8")
    (report,) = exogen.check([cube], draws=2)
    assert (report.sound, report.warnings) == (True, ["en.md never prints {{ m.half_width }}, which a question needs"])
    assert "never prints {{ m.half_width }}" in exogen.preview(cube, lang="en", out=cube.parent / "out").warnings[0]
    model = (cube / "model.py").read_text(encoding="utf-8")
    mistaken = model.replace('a.mean**3, "g/cm^3"', 'a.mean**3, "g/cm^3", mistakes={"halved": m / a.mean**3 / 2}')
    (cube / "model.py").write_text(mistaken, encoding="utf-8")
    (report,) = exogen.check([cube], draws=2)
    assert not report.sound
    assert "no words for the mistake halved" in report.faults[0]


@pytest.mark.parametrize(("folder", "name"), [("Cube d'été n°1", "Cube-d-ete-n-1"), ("01", "ex01")])
def test_any_folder_name_gives_ids_that_a_notebook_can_carry(tmp_path, folder, name):
    exogen.new(tmp_path / folder)
    exogen.init(tmp_path / "tp", exercises=[tmp_path / folder], count=1)
    exogen.generate(tmp_path / "tp", pdf=False)
    handout = tmp_path / "tp" / "handouts" / "s001.ipynb"
    text = handout.read_text(encoding="utf-8").replace('u-mass\\", \\"', 'u-mass\\", \\"0,12 g')
    handout.write_text(text, encoding="utf-8")
    assert exogen.grade(tmp_path / "tp", [handout]).results.students["s001"].questions[f"{name}.u-mass"].points == 1


def test_a_word_of_a_title_leads_to_the_exercises_that_have_it():
    with pytest.raises(exogen.ExogenError, match="Did you mean acid-base-titration, conductimetric-titration"):
        exogen.preview("Titrage")


@pytest.mark.parametrize("other", ["also=[true]", "mistakes={'peeked': true}"])
def test_a_method_or_a_mistake_that_needs_a_true_value_is_refused(tmp_path, other):
    (tmp_path / "en.md").write_text("# Rod\n\n{{ L }}\n\n::: question half\nHalve it.\n:::\n", encoding="utf-8")
    (tmp_path / "model.py").write_text(
        "from exogen import Quantity\n"
        "def build(lab):\n"
        "    true = lab.between(1, 2, 'm')\n"
        "    L = lab.measured('L', true, 'm', u=0.01, step=0.001)\n"
        f"    lab.ask('half', Quantity(lab.derive('h', L / 2, 'm', {other}), digits=3))\n",
        encoding="utf-8",
    )
    with pytest.raises(exogen.ExogenError, match="line 5: h depends on a true value"):
        exogen.init(tmp_path / "tp", exercises=[tmp_path], count=1, lang="en")
