import re

import pytest

from exogen.assignment.codes import ALPHABET, is_code, normal_code, sheet_code


def test_a_code_never_changes_between_versions():
    assert sheet_code("s", "zoe") == "J3K-HRWE"


def test_the_secret_the_sheet_and_the_attempt_all_count():
    codes = [
        sheet_code("s", "zoé"),
        sheet_code("t", "zoé"),
        sheet_code("s", "léo"),
        sheet_code("s", "zoé", 1),
    ]
    assert len(set(codes)) == 4


def test_codes_have_no_look_alike_and_cannot_be_numbers_or_dates():
    for number in range(500):
        code = sheet_code("s", str(number))
        assert re.fullmatch(r"[A-Z]\d\w-\w{4}", code)
        assert not set(code) & set("0O1IL2Z5S8BGU")
        assert is_code(code)


def test_the_check_character():
    # C is worth 1 and 4 is worth 19: 1 + 2 × 19 = 39, which leaves 16, the worth of X, modulo 23.
    assert is_code("C4A-AAAX")
    assert not any(map(is_code, ["C4A-AAAW", "C4A-AAX", "C4O-AAAX", ""]))


@pytest.mark.parametrize("sheet", range(20))
def test_one_slip_is_never_another_code(sheet):
    code = sheet_code("s", str(sheet)).replace("-", "")
    wrong = {code[:at] + sign + code[at + 1 :] for at in range(7) for sign in ALPHABET}
    swapped = {code[:at] + code[at + 1] + code[at] + code[at + 2 :] for at in range(6)}
    assert set(filter(is_code, wrong | swapped)) == {code}


@pytest.mark.parametrize("typed", ["K7M-4QXP", "k7m4qxp", " k7m 4qxp\xa0", "K7M – 4QXP", "Ｋ７Ｍ_4QXP"])
def test_normal_code(typed):
    assert normal_code(typed) == "K7M-4QXP"
