"""Comparing people's names, and making file names of them."""

import hashlib
import re
import unicodedata

MAX_ID = 64
_MAX_SLUG = 40

_DEVICES = {"con", "prn", "aux", "nul"} | {f"{port}{n}" for port in ("com", "lpt") for n in "0123456789¹²³"}
# exogen's own files, which lie beside the students'.
_OURS = {"all", "class", "codes", "answers", "moodle"}

# Letters that Unicode does not split into a base and an accent.
_PLAIN = str.maketrans({"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "ħ": "h"})
_APOSTROPHES = str.maketrans(dict.fromkeys("`´ʼʻʾʿ−", " "))
_ACCENTS = re.compile(r"(?<=[a-zα-ω])[\u0300-\u036f]+")

_MONTHS = (
    "jan|janv|january|janvier|feb|february|f[eé]vr?|f[eé]vrier|mar|mars|march|apr|april|avr|avril|may|mai"
    "|jun|june|juin|jul|july|juil|juillet|aug|august|ao[uû]t?|sept?|september|septembre|oct|october|octobre"
    "|nov|november|novembre|d[eé]c|december|d[eé]cembre"
)
_REWRITTEN = re.compile(
    r"[0-9][0-9.-]*(?:e-?[0-9]+)?"
    rf"|[0-9.-]*[0-9][.-]*(?:{_MONTHS})[0-9.-]*|(?:{_MONTHS})[.-]*[0-9][0-9.-]*"
    r"|true|false|vrai|faux",
    re.IGNORECASE,
)


def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: `N’DIAYE  Zoé-Anne` gives `n diaye zoe anne`."""
    text = unicodedata.normalize("NFKD", text.translate(_APOSTROPHES)).casefold().translate(_PLAIN)
    text = unicodedata.normalize("NFC", _ACCENTS.sub("", text))
    kinds = map(unicodedata.category, text)
    kept = (" " if kind[0] == "P" else sign for sign, kind in zip(text, kinds, strict=True) if kind != "Cf")
    return " ".join("".join(kept).split())


def one_line(text: str) -> str:
    """The text with single spaces, and no control character."""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text).split())


def name_key(name: str) -> str:
    """The same for `DE LA RUE Zoé`, `Zoé de la Rue` and `de la Rue, Zoé`."""
    return " ".join(sorted(fold(name).split()))


def slug(text: str) -> str:
    """A short file name that Windows accepts. It is ASCII, so that it outlives any code page."""
    name = "-".join(re.findall("[a-z0-9]+", fold(text)))[:_MAX_SLUG].rstrip("-")
    if not name:
        return f"x-{digest(text)}"
    return name if is_safe(name) else f"{name}-x"


def digest(text: str) -> str:
    """Six signs that depend on the folded text alone."""
    return hashlib.sha256(fold(text).encode("utf-8", "replace")).hexdigest()[:6]


def is_safe(name: str) -> bool:
    """Whether the text can name a student's files as it stands."""
    return (
        len(name) <= MAX_ID
        and re.fullmatch(r"\w[\w.-]*(?<!\.)", name) is not None
        and name.casefold() not in _OURS
        and name.casefold().split(".")[0] not in _DEVICES
    )


def spreadsheet_rewrites(text: str) -> bool:
    """Whether Excel would take the id for a number, a date or a truth value, and save it otherwise."""
    return bool(_REWRITTEN.fullmatch(text)) and not re.fullmatch("0|[1-9][0-9]{0,10}", text)
