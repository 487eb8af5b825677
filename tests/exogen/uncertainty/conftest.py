import textwrap

import pytest

from exogen import Lab
from exogen.authoring.fair_draws import simulate_once
from exogen.metrology.conventions import PRESETS


@pytest.fixture
def lab():
    return Lab(PRESETS["standard"], {})


@pytest.fixture
def figures(lab):
    """The values of some quantities, on one draw."""

    def figures(*quantities):
        solution = simulate_once(lab._model)
        return [solution.value(quantity.node) for quantity in quantities]

    return figures


@pytest.fixture
def exercise(tmp_path):
    """The folder of an exercise, from the body of its model, which starts at line 4."""

    def exercise(body, text=""):
        folder, body = tmp_path / "lab", textwrap.dedent(body).strip()
        folder.mkdir(exist_ok=True)
        source = f"import numpy as np\nfrom exogen import *\ndef build(lab):\n{textwrap.indent(body, '    ')}\n"
        (folder / "model.py").write_text(source, encoding="utf-8")
        names = [line.split('"')[1] for line in body.splitlines() if line.startswith("lab.ask(")]
        prompts = "".join(f"::: question {name}\nWell?\n:::\n\n" for name in names)
        (folder / "en.md").write_text(f"# Title\n\n{text}\n\n{prompts}", encoding="utf-8")
        return folder

    return exercise
