import pytest
from hypothesis import given
from hypothesis import strategies as st

from exogen.assignment.names import fold, is_safe, name_key, slug, spreadsheet_rewrites


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        (" N’DIAYE\xa0 Zoé–Anne ", "n diaye zoe anne"),
        ("n´diaye", "n diaye"),
        ("Lætitia Bœuf-Łoś", "laetitia boeuf los"),
        ("Né(e) le", "ne e le"),
        ("Андрей 李明 が", "андрей 李明 が"),
    ],
)
def test_fold(text, folded):
    assert fold(text) == folded


def test_the_order_of_names_does_not_count():
    assert name_key("DE LA RUE Zoé") == name_key("Zoé de la Rue") == "de la rue zoe"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Zoé N'Diaye", "zoe-n-diaye"),
        ("../a:b", "a-b"),
        ("CON", "con-x"),
        ("All", "all-x"),
        ("a" * 99, "a" * 40),
    ],
)
def test_slug(text, name):
    assert slug(text) == name


def test_names_in_other_scripts_keep_apart():
    assert slug("李明") != slug("王芳")


@given(st.text())
def test_a_slug_is_always_safe(text):
    assert is_safe(slug(text)) and slug(text).isascii()


@pytest.mark.parametrize("name", ["", "..", "a.", "a/b", "a\\b", "a b", "nul.x", "COM1", "Class", "-a", "a\n"])
def test_unsafe_ids(name):
    assert not is_safe(name)


def test_what_a_spreadsheet_rewrites():
    assert all(map(spreadsheet_rewrites, ["007", "1e5", "3-4", "1.50", "jan-2", "2mai", "vrai", "123456789012"]))
    assert not any(map(spreadsheet_rewrites, ["7", "22001", "s001", "jan", "marc-2", "a1"]))
