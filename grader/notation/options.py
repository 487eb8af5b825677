"""The options of a choice, and which of them some words name."""

import re
from functools import lru_cache
from string import ascii_lowercase
from typing import NamedTuple

from exogen.metrology.unit_words import without_accents
from grader.notation.errors import Unreadable, unreadable
from grader.notation.text import clean
from grader.notation.words import NOT, REASON, compact, stem, words

# They say that something is chosen, whatever the question.
_CHOOSING = frozenset(
    words(
        "qui which who celui celle ceux one choisi choisir chose pick dirais say crois believe guess moi me my mon ma "
        "nous we selon avis opinion bonne bon correct right juste meilleur meilleure mieux best better plus most "
        "surtout mainly clairement clearly évidemment obviously probablement probably sûrement semble seems être be "
        "serait sera will va doit must should devrait ça cela ici here au aux to sur par by with avec dans in pour for "
        "from vient provient comes domine dominant dominante dominates emporte principal principale main source "
        "contribution contribue contributes incertitude uncertainty mesure measurement utiliser use prendre take "
        "améliorer improve comparer compare retenir retient utilise compte agit proche closer closest près "
        "précis précise precise fidèle repeatable definitely certainly sure sûr penche opte prend "
        "vérifier regarder regarde check look at "
        "lecture reading repérage valeur value verrerie glassware donne gives résultats results voit see "
        "jaugée graduée volumetric digital numérique priorité priority abord largement nettement far"
    )
)
# Unless the question uses them, they may turn a name into its rejection.
_REVERSING = frozenset(
    words(
        "moins less least pire worse worst mauvais mauvaise bad poor faux fausse wrong sauf except but hormis autre "
        "other anything tout élimine éliminer exclu exclure exclude rejette rejeter reject éviter avoid trop too peu "
        "hardly négligeable negligible inutile useless contraire opposite inverse imprécis imprecise dispersé "
        "nul nulle dernier last"
    )
)
# Asked for the best instrument, a student may say what makes it so.
_ASKS_FOR_BEST = frozenset(words("fidèle précis precise repeatable smallest lowest petite faible"))
_SPREAD = r"(?:[ée]cart.type|incertitude(?:.type)?|dispersion|(?:standard )?(?:uncertainty|deviation)|spread|scatter)"
_PRAISE = re.compile(
    rf"(?:plus (?:petite?|faible)|smallest|lowest|smaller|lower|least) {_SPREAD}"
    rf"|{_SPREAD} l[ea] plus (?:petite?|faible)|moins dispers\w+|(?:less|least) (?:spread|scatter)\w*",
    re.IGNORECASE,
)
_SYNONYMS = {
    stem(word): stem(line.split()[0])
    for line in ("diminue baisse décroît", "augmente croît", "decreases drops falls", "increases rises grows")
    for word in line.split()
}
# Two words that begin with so many letters alike are one: équivalent and équivalence.
_SHORTEST_ROOT = 6


class Option(NamedTuple):
    key: str
    letter: str
    label: str
    spelling: str
    words: tuple[str, ...]
    # The label without its reason or its gloss: "elle diminue", of "elle diminue, car les erreurs se compensent".
    claim: tuple[str, ...]


Options = tuple[Option, ...]


@lru_cache(maxsize=512)
def prepare(options: tuple[tuple[str, str], ...]) -> Options:
    prepared = []
    for index, (key, label) in enumerate(options):
        try:
            plain = clean(label)
        except Unreadable:
            plain = ""
        claim = re.split(r" ?: |(?<=[a-z]{3}) \(", REASON.split(without_accents(plain.replace(" à ", " ")))[0])[0]
        prepared.append(
            Option(key, ascii_lowercase[index : index + 1], plain, spelling(plain), words(plain), words(claim))
        )
    return tuple(prepared)


def spelling(text: str) -> str:
    return re.sub(r"[ ,]", "", compact(text))


def is_verdict(options: Options) -> bool:
    return {option.key for option in options} == {"yes", "no"}


def is_ranks(options: Options) -> bool:
    return [option.key for option in options] == [str(rank) for rank in range(1, len(options) + 1)]


def only(options: list[Option]) -> Option | None:
    return options[0] if len(options) == 1 else None


def by_label(text: str, options: Options) -> Option | None:
    """The option whose label this is, give or take spaces and case."""
    written = spelling(text)
    for found in (
        [option for option in options if option.label == text],
        [option for option in options if option.spelling == written],
        [option for option in options if option.spelling.lower() == written.lower()],
    ):
        if found:
            return only(found)
    return None


def by_words(text: str, options: Options) -> Option | None:
    """The one option whose label holds all the words of the text, in order."""
    found = words(text)
    fitting = [option for option in options if fits(found, option)]
    if len(fitting) > 1:
        fitting = [option for option in fitting if found in (option.words, option.claim)]
        if len(fitting) != 1:
            raise unreadable("several-options")
    return only(fitting)


def fits(found: tuple[str, ...], option: Option) -> bool:
    if NOT in found or NOT in option.words:
        is_ending = found[:1] == (NOT,) and len(found) > 1 and option.words[-len(found) :] == found
        if found in (option.words, option.claim) or is_ending:
            return True
        # The "non" of "non, le hasard a pu jouer" negates nothing that follows it.
        if NOT in found or not re.match(r"(?i)non?,", option.label) or NOT in option.words[1:]:
            return False
    remaining = iter(option.words)
    return bool(found) and all(word in remaining for word in found)


def mentioned(found: tuple[str, ...], options: Options) -> list[Option]:
    """The options of which a word is there that no other has."""
    return [option for option in options if (_own_words(option, options) - _CHOOSING) & set(found)]


def in_sentence(text: str, options: Options, question: frozenset[str]) -> Option | None:
    """The option that a sentence names, when its other words cannot change the sense.

    They must be the question's, or words of choosing. Next to a whole label, one unknown word may qualify it.
    """
    text = _PRAISE.sub("best", text) if question & _ASKS_FOR_BEST else text
    found = tuple(_as_labelled(word, options, question) for word in words(text))
    if all(word in _CHOOSING or len(word) == 1 for word in found) and any(o.letter in found for o in options):
        return None  # the letter may be an option's, or a symbol in another's label
    telling = tuple(word for word in found if word not in question)
    option = only(mentioned(found, options)) or only(mentioned(telling, options))
    option = option or only([option for option in options if _holds(found, option.claim)])
    if option is None or _REVERSING & set(telling) - set(option.words):
        return None
    # "Les résidus" names "les résidus sont sans tendance", whose negation comes later.
    denied = option.claim[option.claim.index(NOT) :] if NOT in option.claim[1:] and NOT not in found else ()
    if found.count(NOT) != option.claim.count(NOT) and (not denied or not set(denied).isdisjoint(telling)):
        return None
    unknown = [word for word in telling if word not in option.words and word not in _CHOOSING]
    if _holds(found, option.claim):
        return option if len(unknown) <= 1 and not any(word[0].isdigit() or "√" in word for word in unknown) else None
    is_named = any(word.isalpha() for word in _own_words(option, options) & set(telling))
    is_named = is_named or set(found) <= {*option.words, *_CHOOSING}  # "the second one"
    return option if is_named and not unknown and NOT not in found else None


def _as_labelled(word: str, options: Options, question: frozenset[str]) -> str:
    """The word of a label that this one stands for, if it is a synonym, a cognate, or has a letter doubled."""
    known = {other for option in options for other in option.words}
    if word in known or word in question or word in _CHOOSING or word in _REVERSING:
        return word

    def root(stemmed: str) -> str:
        return re.sub(r"([a-z])\1", r"\1", _SYNONYMS.get(stemmed, stemmed))[:_SHORTEST_ROOT]

    alike = [other for other in known if word.isalpha() and root(other) == root(word)]
    return alike[0] if len(alike) == 1 else word


def only_chooses(found: tuple[str, ...]) -> bool:
    return bool(found) and all(word in _CHOOSING or word in ("i", "d") for word in found)


def _holds(found: tuple[str, ...], part: tuple[str, ...]) -> bool:
    return bool(part) and any(found[start : start + len(part)] == part for start in range(len(found)))


def _own_words(option: Option, options: Options) -> set[str]:
    return set(option.words).difference({NOT}, *(other.words for other in options if other != option))
