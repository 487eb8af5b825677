"""Sheet codes: the few characters by which a notebook is recognised, whatever its file is called."""

import hmac
import unicodedata

# Of each set of look-alikes (0 O, 1 I L, 2 Z, 5 S, 6 G, 8 B, U V) at most one is kept.
LETTERS = "ACDEFHJKMNPQRTVWXY"
DIGITS = "34679"
# Its length is prime, which is what lets the check character catch every wrong character and every swap.
ALPHABET = LETTERS + DIGITS
LENGTH = 7


def sheet_code(secret: str, sheet_id: str, attempt: int = 0) -> str:
    """The code of a sheet, such as `K7M-4QXP`. Raise `attempt` when another sheet already has it."""
    number = int.from_bytes(hmac.digest(secret.encode(), f"code/{attempt}/{sheet_id}".encode(), "sha256"))
    body = ""
    # A letter then a digit: a spreadsheet would take `MAR-3467` for a date.
    for choices in (LETTERS, DIGITS, ALPHABET, ALPHABET, ALPHABET, ALPHABET):
        number, place = divmod(number, len(choices))
        body += choices[place]
    return normal_code(body + _check_character(body))


def normal_code(text: str) -> str:
    """A code as it is printed, from any case, spacing or dash. It may still be nobody's code."""
    plain = "".join(sign for sign in unicodedata.normalize("NFKC", text).upper() if sign.isalnum())
    return f"{plain[:3]}-{plain[3:]}" if len(plain) == LENGTH else plain


def is_code(text: str) -> bool:
    """Whether the text has the form of a code and the right check character."""
    plain = normal_code(text).replace("-", "")
    return len(plain) == LENGTH and set(plain) <= set(ALPHABET) and plain[-1] == _check_character(plain[:-1])


def _check_character(body: str) -> str:
    # The check character itself has the weight -1, so all seven weights differ.
    total = sum(weight * ALPHABET.index(sign) for weight, sign in enumerate(body, start=1))
    return ALPHABET[total % len(ALPHABET)]
