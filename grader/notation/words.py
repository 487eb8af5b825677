"""The words of a choice, reduced so that a student's can be compared with a label's."""

import re

from exogen.metrology.unit_words import without_accents

NOT = "not"
REASON = re.compile(
    r"\b(?:car|parce qu[e']|puisqu[e']|vu qu[e']|because|since|as(?= \S+ ?[<>=≤≥]| \S+ is ))", re.IGNORECASE
)
CONSEQUENCE = re.compile(r"\b(?:donc|alors|so|hence|thus|therefore)\b|⇒", re.IGNORECASE)

_NEGATIONS = re.compile(r"ne|n|pas|non|no|not|sans|without|aucune?|jamais|never|ni|nor|neither|cannot")
_FILLERS = re.compile(
    r"le|la|les|l|un|une|des|du|de|d|ce|cet|cette|ces|c|il|ils|elle|elles|on|je|j|y|est|sont|ont|que|qu|en"
    r"|pense|choisis|prends|faut|bien|the|an|of|it|its|they|there|this|these|is|are|has|have|do|does|that"
    r"|think|choose|would|reponse|answer|choix|choice|option"
)
_CONTRACTIONS = re.compile(r"\bi (?=think|choose|would)|'(?:s|re)\b", re.IGNORECASE)
_IDLE = re.compile(r"\bà\b|\bsans (?:hésit\w+|aucun doute)", re.IGNORECASE)
_ORDINAL = re.compile(
    r"\b(\d+)(?:e|er|re|ere|eme|ieme|st|nd|rd|th)\b( (?:groupe?|binome|valeur|value|mesure|reading|cible|target)\b)?",
    re.IGNORECASE,
)
_ORDINALS = (
    "premier deuxieme troisieme quatrieme cinquieme sixieme septieme huitieme neuvieme dixieme",
    "first second third fourth fifth sixth seventh eighth ninth tenth",
    "premiere",
)
_RANKS = {word: rank for words in _ORDINALS for rank, word in enumerate(words.split(), 1)}
_RANK_IN_WORDS = re.compile(rf"\b(?:{'|'.join(_RANKS)})\b".replace("e", "[eè]"), re.IGNORECASE)
_NUMBERED = re.compile(r"(?:\bn ?°|\bno\.?|\bnumero|\bnumber|#) ?(?=\d)|(?<=[a-z]{4})(?=\d+\b)", re.IGNORECASE)
# Only a factor: "les deux" is no group 2.
_COUNTS = {"deux": "2", "two": "2", "trois": "3", "three": "3", "quatre": "4", "four": "4", "dix": "10", "ten": "10"}
_FACTOR = re.compile(r"(?:(?<=par )|(?<=by ))\w+|\w+(?= (?:fois|times)\b)", re.IGNORECASE)
_TOKEN = re.compile(r"(?:\d[.,](?=\d)|[^\s,;:.!?=≈'])+'?")
_ENDING = re.compile(r"(?<=[a-z]{3})(?:ing|ed|[es]){1,3}$")


def compact(text: str) -> str:
    """One spelling for a formula: `a / sqrt(3)` and `a/√3` come out the same."""
    text = re.sub(r"(?:np\.)?(?:sqrt|racine) ?(?=[(\d])|√ ", "√", without_accents(text))
    text = re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r" ?([*/^+<>≤≥]) ?| (?=\))|(?<=\() ", r"\1", text))
    for _ in range(2):
        text = re.sub(r"(?<=[√^/])\((√?[\w.]+)\)|\((√?[\w.]+)\)(?=/)", r"\1\2", text)
    return re.sub(r"(?<!\d)\*|\*(?!\d)|_", "", re.sub(r"^\(([^()]*)\)$", r"\1", text))


def words(text: str) -> tuple[str, ...]:
    """The stems of the words that carry meaning, in order. Each negation comes out as `NOT`."""
    text = _CONTRACTIONS.sub("", _IDLE.sub(" ", text)).replace("n't", " not")
    text = _RANK_IN_WORDS.sub(lambda word: f"{_RANKS.get(without_accents(word[0]).lower(), word[0])}e", text)
    text = _FACTOR.sub(lambda word: _COUNTS.get(word[0].lower(), word[0]), text)
    text = _NUMBERED.sub(" ", _ORDINAL.sub(r"\2 \1", compact(text)))
    text = re.sub(r"(?<=[^\W\d]{2})-(?=[^\W\d]{2})|(?<=\d)(?=[^\W\d]{2})", " ", text)
    tokens = _TOKEN.findall(text)
    found: list[str] = []
    for index, token in enumerate(tokens):
        word = token.lower().strip("()").removesuffix("'")
        # A lone letter is a symbol, unless it is elided (l', n') or is an "a" or a "y" before other words.
        inside = index + 1 < len(tokens) and (token in ("a", "y") or (token == "A" and not index))
        if len(word) == 1 and not token.endswith("'"):
            found += [] if inside else [word]
        elif _NEGATIONS.fullmatch(word):
            found += [] if NOT in found and word in ("pas", "aucun", "aucune", "jamais") else [NOT]
        elif word and not _FILLERS.fullmatch(word):
            found.append(stem(word))
    return tuple(found)


def stem(word: str) -> str:
    """Without its marks of gender, number and tense; "biased" joins "biaisée"."""
    root = _ENDING.sub("", word)
    return root + "i" if root in ("bia", "unbia") else root
