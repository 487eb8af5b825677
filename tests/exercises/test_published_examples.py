"""Worked examples of the GUM (H.2, H.3) and of the EURACHEM guide (A5), written as a teacher would write them."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import exogen

FOLDERS = sorted((Path(__file__).parent / "published").iterdir())
# The figures that those guides give: a value, then its standard uncertainty.
FIGURES = {
    "gum-h2.correlation": ("-0.36",),
    "gum-h2.resistance": ("127.732", "0.071"),
    "gum-h2.reactance": ("219.85", "0.30"),
    "gum-h2.impedance": ("254.26", "0.24"),
    "gum-h3.intercept": ("-0.1712", "0.0029"),
    "gum-h3.slope": ("0.00218", "0.00067"),
    "gum-h3.correlation": ("-0.93",),
    "gum-h3.correction": ("-0.1494", "0.0041"),
    "eurachem-a5.slope": ("0.2410", "0.0050"),
    "eurachem-a5.intercept": ("0.0087", "0.0029"),
    "eurachem-a5.unknown": ("0.260", "0.018"),
    "eurachem-a5.by-formula": ("0.260", "0.018"),
}


def test_the_keys_give_the_published_figures(tmp_path):
    exogen.init(tmp_path / "tp", exercises=FOLDERS, count=1, lang="en")
    exogen.generate(tmp_path / "tp")
    exogen.keys(tmp_path / "tp")
    answers = json.loads((tmp_path / "tp" / "keys" / "answers.json").read_text(encoding="utf-8"))
    key = {question["id"]: question for question in answers["students"]["s001"]["questions"]}
    for id_, figures in FIGURES.items():
        for found, figure in zip((key[id_]["value"], key[id_]["uncertainty"]), figures, strict=False):
            assert Decimal(found).quantize(Decimal(figure)) == Decimal(figure), id_


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_each_is_sound(folder):
    (report,) = exogen.check([folder], draws=1)
    assert (report.faults, report.warnings) == ([], [])
