"""Reading a yes or a no, which may be given in the words of the labels."""

import re

from exogen.metrology.unit_words import without_accents
from grader.notation.errors import unreadable
from grader.notation.words import CONSEQUENCE, NOT, REASON, stem, words

_YES = r"oui+|ouais|yes+|yep|yeah|vrai|true|^y$|^o$"
# Before a noun or an adjective, "no" and "non" negate it: "no difference" is not a no.
_NO = (
    r"faux|false|nope|^n$|(?:non+|no+|nn|nan)(?= ?$| ?[^\w\s-]| - | (?:elles?|ils?|les?|la|l|ce|c|on|pas|ne|they"
    r"|its?|the|there|this|we|my|too|trop|not|et|and|ou|or|oui|yes|mais|but|z|e_?n"
    r"|mine|i|our|both|these|that|mon|ma|mes|nos|notre|je|j|nous|ca|cela|cet|cette|ces|plus$|du tout|au vu|a cause)\b)"
)
_VERDICT = re.compile(rf"\b(?:({_YES})\b|{_NO})", re.IGNORECASE)
_HEDGE = re.compile(
    r"\b(?:ou|or|si|if|sauf|unless|peut[- ]etre|maybe|perhaps|sais|know|ne peut pas|cannot|can.t"
    r"|impossible|depend\w*)\b",
    re.IGNORECASE,
)
# They qualify a verdict without taking it back: "non, on a peut-être fait une erreur".
_NO_HEDGE = re.compile(r"\b(?:meme si|even if|sauf erreur|or at least|(?:a|ai|avons) peut[- ]etre)\b", re.IGNORECASE)
# They neither give a verdict nor take one back: "mais de peu", "rien ne permet de dire que…".
_ADDS_NOTHING = re.compile(
    r",? (?:mais|but) (?:de (?:peu|justesse)|tout juste|only just|barely|c'est (?:limite|juste))\b"
    r"|[,:;] (?:rien ne (?:permet|prouve|montre|indique)|nothing (?:shows|suggests|proves))\b.*",
    re.IGNORECASE,
)
_CLAUSE = re.compile(r"[,.](?!\d)|[;:()!?]| [-/] |\b(?:et|and|mais|but)\b", re.IGNORECASE)
_MATH = re.compile(r".*[\d<>≤≥].*|z|en")
_NEUTRAL = frozenset(
    words(
        "valeur value mesure measurement résultat result méthode method deux two both entre eux avec with "
        "each other tout at all significatif significative significant significativement significantly "
        "référence reference théorique theoretical attendue expected peut peuvent can dire say conclure conclude "
        "conclusion considérer semble semblent seem be être mon ma mes notre nos my our we nous elles tabulée "
        "écart normalisé score z-score inférieur supérieur less greater than seuil threshold décelable détecté "
        "detected evidence sign signe preuve trace visible apparent observe constate found find trouve montre show "
        "présence théorie theory prévision prediction within uncertainty incertitude sigma level qui which "
        "toujours still encore aussi also again également"
    )
)
_BEING_IN = frozenset(words("dans in inside within lies falls trouve situe comprise"))
_PREDICATE = re.compile(r"(?i)(?<!-)\b(?:elles?|ils?|it|they|est|is|pas|not|dans|inside|within)\b(?!-)")
_SYNONYMS = (
    (re.compile(r"(?<=compatib)ilit[ey]\b", re.IGNORECASE), "le"),
    (re.compile(r"\b(?:en desaccord|disagrees?|inconsistent|incoherente?s?)\b", re.IGNORECASE), "incompatible"),
    (re.compile(r"\b(?:en accord|agrees?|in agreement|consistent|coherente?s?|concorde(?:nt)?)\b", re.I), "compatible"),
    (re.compile(r"\bconformes?\b", re.IGNORECASE), "compatible"),
)
_OPENING_REASON = re.compile(r"^(?:comme|puisque|vu que|since|as|because) (.+?), (.+)$", re.IGNORECASE)
# "It does", "ce n'est pas le cas": the verb of the question, said again.
_SHORT_ANSWER = re.compile(
    r"(?:(?:it|they) (?:does|do|is|are)(?:n't| not)?|(?:c'est|ce n'est pas) le cas"
    r"|(?:elle|il)s? (?:ne )?(?:l'est|le sont)(?: pas)?)(?= ?$| ?[:,;(.!]| (?:car|because|since)\b)",
    re.IGNORECASE,
)
_OPPOSITE = re.compile(r"(?:in|im|un|dis|des|non)(.{4,})")


def read_verdict(text: str, yes_label: str, no_label: str, question: frozenset[str] = frozenset()) -> bool | None:
    """True for yes, False for no, None if the text says neither. A contradiction is refused."""
    text = _ADDS_NOTHING.sub("", without_accents(text))
    if short := _SHORT_ANSWER.match(text):
        text = ("no" if NOT in words(short[0]) else "yes") + text[short.end() :]
    senses, decisive, shared = _key_words(yes_label, no_label)
    if stem("compatible") in senses:
        for synonym, word in _SYNONYMS:
            text = synonym.sub(word, text)
    if stem("biais") in senses:
        text = re.sub(r"(?i)erreur systematique|systematic error", "biais", text)
    text = _OPENING_REASON.sub(r"\2 car \1", text)
    statement, *reasons = REASON.split(text)
    if _HEDGE.search(_NO_HEDGE.sub(" ", statement)):
        raise unreadable("no-option")
    parts = CONSEQUENCE.split(statement)
    said: set[bool] = set()
    implied: set[bool] = set()
    plain = False
    for index, part in enumerate([*parts, *reasons]):
        said_here, found = _clauses(part.strip())
        implied |= {sense for clause in found for sense in _senses(clause, senses)}
        if index < len(parts):
            said |= said_here
        else:
            implied |= said_here
        if index == len(parts) - 1:
            plain = _is_plain(found, senses, decisive, shared | question)
    if not (said or senses) and "?" not in text and (echo := _echo(parts[-1], question)) is not None:
        said = {echo}
    if len(said | implied) > 1:
        raise unreadable("contradiction")
    return (said | implied).pop() if said or (plain and implied and "?" not in text) else None


def _echo(text: str, question: frozenset[str]) -> bool | None:
    """`elle n'appartient pas à l'intervalle`: some of the question's own words and no other, affirmed or denied."""
    text = re.sub(r"(?i)\b(?:en dehors|hors|outside)\b", "pas dans", text)
    if not _PREDICATE.search(text):
        return None
    clauses = [words(clause) for clause in _CLAUSE.split(text) if clause.strip() and not re.search("[<>=≤≥]", clause)]
    if len(clauses) != 1 or clauses[0].count(NOT) > 1:
        return None
    own = {word for word in clauses[0] if word != NOT and word not in _BEING_IN}
    is_echo = own <= question and 0 < len(own) < len(question) - 1
    return NOT not in clauses[0] if is_echo and own - _NEUTRAL else None


def _clauses(text: str) -> tuple[set[bool], list[tuple[str, ...]]]:
    """The outright verdicts of a text, and the other words of each of its clauses."""
    said = set()
    for verdict in _VERDICT.finditer(text):
        if NOT in words(_CLAUSE.split(_VERDICT.sub(",", text[: verdict.start()]))[-1]):
            raise unreadable("negated")
        said.add(verdict[1] is not None)
    return said, [words(clause) for clause in _CLAUSE.split(_VERDICT.sub(",", text))]


def _key_words(yes_label: str, no_label: str) -> tuple[dict[str, bool], set[str], set[str]]:
    """What each word of the labels means when it is not negated; those that end a label; the neutral ones."""
    meanings: dict[str, set[bool]] = {}
    last = set()
    for label, verdict in ((yes_label, True), (no_label, False)):
        for clause in _CLAUSE.split(_VERDICT.sub(",", without_accents(label))):
            found = [word for word in words(clause) if not _MATH.fullmatch(word) and word not in _NEUTRAL]
            for index, word in enumerate(found):
                if word != NOT:
                    meanings.setdefault(word, set()).add(verdict != (NOT in found[:index]))
            last |= set(found[-1:])
    senses = {word: True in found for word, found in meanings.items() if len(found) == 1}
    return senses, last & senses.keys(), meanings.keys() - senses.keys()


def _root(word: str, senses: dict[str, bool]) -> tuple[str, bool] | None:
    """The key word that this is, and whether it is its opposite: "unbiased" of "biased"."""
    if word in senses:
        return word, False
    opposite = _OPPOSITE.fullmatch(word)
    return (stem(opposite[1]), True) if opposite and stem(opposite[1]) in senses else None


def _senses(clause: tuple[str, ...], senses: dict[str, bool]) -> list[bool]:
    found = []
    for index, word in enumerate(clause):
        if root := _root(word, senses):
            negations = clause[:index].count(NOT)
            if negations > 1 or (negations and _OPPOSITE.fullmatch(word) and not senses[root[0]] ^ root[1]):
                raise unreadable("negated")
            found.append(senses[root[0]] ^ root[1] ^ bool(negations))
    return found


def _is_plain(clauses: list[tuple[str, ...]], senses: dict[str, bool], decisive: set[str], shared: set[str]) -> bool:
    """Whether key words can stand for the verdict: an unknown word such as "hardly" may reverse them."""
    roots = set()
    # "Incompatibles, le pH-mètre est mal réglé": the verdict stands alone, and what follows only comments on it.
    if len(clauses[0]) == 1 and not any(len(clause) <= 2 for clause in clauses[1:]):
        clauses = clauses[:1]
    for clause in clauses:
        if clause[-1:] == (NOT,):
            return False
        for word in clause:
            if root := _root(word, senses):
                roots.add(root[0])
            elif not (word == NOT or word in _NEUTRAL or word in shared or _MATH.fullmatch(word)):
                return False
    return bool(roots & decisive)
