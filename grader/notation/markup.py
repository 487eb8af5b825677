"""Markdown and HTML, in which an answer may be dressed. The same signs also multiply and subtract."""

import html
import re

_STRUCK = re.compile(r"~~(?=[^\s~])[^~]*(?<=\S)~~|<(s|del|strike)>.*?</\1>")
_TAG = re.compile(r"</?(?:b|i|u|em|strong|span|font|p|div|center|mark|code)(?: [\w-]+=[^<>]*)?>", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:[A-Za-z]{2,8}\d?|#\d{2,5}|#x[\dA-Fa-f]{2,4});")
_EMPHASIS = re.compile(r"(?<![^\s(:=$])(\*\*\*|\*\*|\*|__|_)(?=[^\s*_])(.+?)(?<=[^\s*_])\1(?![^\s.,;:!?)$])")
# "- 3,4" is a negative number and "> 2" a bound: a list's or a quotation's mark stands before a word or a label.
_LINE_MARK = re.compile(
    r"^[ \t]*(?:#{1,6} +|[*•➡👉] +|(?:[-=]>|→|⇒) *"
    r"|[->] +(?=\*\*|[^\W\d_]{2,} [^\W\d_]|[^\W\d_]'|\$?[^\W\d][\w()]* ?[=≈:]))",
    re.MULTILINE,
)
_PICTURES = re.compile("[✓✔✅☑\U0001f300-\U0001faff]")


def undress(text: str) -> str:
    """`**Réponse :** <b>3</b> ~~4~~` is `Réponse : 3`."""
    text = _STRUCK.sub(" ", text)
    if "<" in text:
        text = re.sub(r"<br ?/?>", "\n", _TAG.sub("", text))
        text = re.sub(r"<sub>([^<>]*)</sub>", r"_\1", re.sub(r"<sup>([^<>]*)</sup>", r"^(\1)", text))
    text = _LINE_MARK.sub("", _ENTITY.sub(lambda entity: html.unescape(entity[0]), text))
    return _PICTURES.sub(" ", _EMPHASIS.sub(r"\2", _EMPHASIS.sub(r"\2", text)))
