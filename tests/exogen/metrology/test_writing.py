from decimal import Decimal

import pytest

from exogen import format_result
from exogen.metrology.conventions import Convention
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.units import parse_unit
from exogen.metrology.writing import Written, write_result


@pytest.mark.parametrize(
    ("value", "uncertainty", "convention", "expected"),
    [
        (9.94, 0.0686375, "standard", "(9.940 ± 0.069) m"),
        (9.94, 0.0612, "one-digit", "(9.94 ± 0.07) m"),
        (9.94, 0.1553, "expanded", "(9.94 ± 0.16) m"),
        (5.1234, 0.0996, "standard", "(5.12 ± 0.10) m"),
        (5.1234, 0.096, "one-digit", "(5.1 ± 0.1) m"),
        (5.1234, 0.1 + 0.2, "expanded", "(5.12 ± 0.30) m"),
        (5.1234, 0.1 + 0.2, "one-digit", "(5.1 ± 0.3) m"),
        (1.4225, 0.016, "standard", "(1.423 ± 0.016) m"),
        (-1.4225, 0.016, "standard", "(-1.423 ± 0.016) m"),
        (2.5, 0.125, "standard", "(2.50 ± 0.13) m"),
        (12345, 678, "standard", "(1.235 ± 0.068)×10⁴ m"),
        (0.1313125, 0.00116687, "standard", "(1.313 ± 0.012)×10⁻¹ m"),
        (0.0343143, 0.00023848, "one-digit", "(3.43 ± 0.03)×10⁻² m"),
        (0, 0.12, "standard", "(0.00 ± 0.12) m"),
        (-0.001, 0.12, "standard", "(0.00 ± 0.12) m"),
        (3, 4567, "standard", "(0.0 ± 4.6)×10³ m"),
        (9.9996, 0.012, "standard", "(10.000 ± 0.012) m"),
        (299792458.123456, 0.000012, "standard", "(2.99792458123456 ± 0.00000000000012)×10⁸ m"),
    ],
)
def test_format_result(value, uncertainty, convention, expected):
    assert format_result(value, uncertainty, "m", convention=convention) == expected


def test_french_takes_a_comma_and_a_pure_number_no_brackets():
    assert format_result(9.94, 0.0686375, "mL", lang="fr") == "(9,940 ± 0,069) mL"
    assert format_result(9.94, 0.0686375) == "9.940 ± 0.069"


@pytest.mark.parametrize("arguments", [(1, -1), (float("nan"), 1), (1, float("inf"))])
def test_what_is_no_result_is_refused(arguments):
    with pytest.raises(ValueError, match="cannot write"):
        format_result(*arguments)


def test_truncation_and_the_instruments_last_digit():
    unit = parse_unit("mL")
    assert write_result(9.946, 0.0689, unit, Convention(rounding="truncate")).text("en") == "(9.946 ± 0.068) mL"
    capped = Convention(instrument_decimals=True)
    assert write_result(9.946, 0.0689, unit, capped, resolution=-1).text("en") == "(9.9 ± 0.1) mL"
    assert write_result(9.946, 0.012, unit, capped, resolution=-1).text("en") == "(9.9 ± 0.1) mL"


@pytest.mark.parametrize(
    ("number", "digits", "expected"), [(263.7, 2, "2.6×10²"), (0.0852, 2, "0.085"), (9.69e-5, 2, "9.7×10⁻⁵")]
)
def test_a_lone_number_never_ends_in_a_zero_that_does_not_count(number, digits, expected):
    assert Written(round_digits(to_decimal(number), digits)).text("en") == expected


def test_a_float_is_taken_for_the_decimal_it_stands_for():
    assert to_decimal(0.1 + 0.2) == Decimal("0.3")
