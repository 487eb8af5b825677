import pytest

from exogen.metrology import units


def inch_in_metres():
    return units._pints_own_units().Quantity(1, "inch").to("m").magnitude


def test_a_half_written_table_of_units_is_not_used(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert inch_in_metres() == inch_in_metres() == pytest.approx(0.0254)
    kept = list(tmp_path.rglob("*.pickle"))
    assert kept
    for file in kept:
        file.write_bytes(file.read_bytes()[:200])
    assert inch_in_metres() == pytest.approx(0.0254)
    assert not list(tmp_path.rglob("*.pickle"))


def test_units_need_no_place_for_a_cache(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "a file"))
    assert inch_in_metres() == pytest.approx(0.0254)
