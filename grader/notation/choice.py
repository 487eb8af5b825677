"""Reading which option a student chose, by its letter, its words or its rank."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache

from grader.notation import options as labelled
from grader.notation.choice_words import (
    Answer,
    check_no_alternative,
    check_words_agree,
    named_by,
    verdict_of,
)
from grader.notation.errors import unreadable
from grader.notation.letters import a_letter
from grader.notation.options import Option, Options, by_label, by_words, is_ranks, is_verdict, mentioned, only
from grader.notation.sentences import CORRECTION, NEGATION, RETRACTION, Link, pieces
from grader.notation.text import clean
from grader.notation.words import NOT, words

_SLASHED = re.compile(r" / (?=\(?[a-h]\)?$)")
_UNSURE = re.compile(
    r"\b(?:sais pas|don't know|do not know|no idea|aucune id[ée]e|h[ée]site|entre [a-z] et|between [a-z] and|either)\b",
    re.I,
)
_RANK = re.compile(
    r"\b(?:group|binom|valeur|valu|mesur|measurement|read|essai|trial|resultat|result|point|g) ?(\d+)\b(?!\.\d)"
)
_IMPOSSIBLE = re.compile(
    r"\b(?:n'est pas|pas|is not|isn't|not) (?:\w+ment |\w+ly )?(?:possible|physi|plausible|r[ée]alist)"
)


def read_choice(text: str, options: Mapping[str, str], *, question: str = "") -> str:
    """The key of the option meant. `options` maps keys to labels, in the order of the sheet.

    The words of the `question` may be said again in the answer without changing it.
    """
    return _read_choice(text, tuple(options.items()), question)


@lru_cache(maxsize=1024)  # a class gives the same few answers
def _read_choice(text: str, options: tuple[tuple[str, str], ...], question: str) -> str:
    text, known = clean(text), labelled.prepare(options)
    text = re.sub(r"\[(\d+)\]", r"\1", text)  # as NumPy prints the one rank that it found
    asked = frozenset(words(question)) - {NOT}
    repeated, _, rest = text.rpartition("?")
    if rest.strip(" ;:") and len(words(repeated)) > 1 and set(words(repeated)) <= asked:
        text = rest.strip(" ;:")
    text = _with_letters(text, known)
    parts = [piece._replace(text=piece.text.rstrip(" ?!.")) for piece in pieces(_SLASHED.sub(" ou ", text), _is_remark)]
    answer = Answer(text, parts, known, asked)
    if _UNSURE.search(text) and not any(_UNSURE.search(piece.text) for piece in answer.pieces if piece.is_aside):
        raise unreadable("no-option")
    # "Le groupe 4 est faux" and "c'est faux" are answers.
    retraction = CORRECTION if is_verdict(known) or is_ranks(known) else RETRACTION
    if retraction.search(text) and not by_label(text, known):
        raise unreadable("no-option")
    for rule in RULES:
        if option := rule(answer):
            return option.key
    found = words(text)
    if NOT in found and not is_verdict(known):
        raise unreadable("negated")
    raise unreadable("several-options" if len(mentioned(found, known)) > 1 else "no-option")


def _with_letters(text: str, options: Options) -> str:
    """A label with an "or" of its own is replaced by its letter, lest it be taken for two answers."""
    for option in options:
        if any(piece.link is Link.OR for piece in pieces(option.label, _is_remark)) and text != option.label:
            text = re.sub(re.escape(option.label) + r"\.?", f"({option.letter})", text, flags=re.IGNORECASE)
    return re.sub(r"(?i)\bgo (?:with|for)\b", "choose", text)


def _is_remark(before: str, inside: str, after: str) -> bool:
    """Not the brackets of a formula."""
    return (
        (not before or before.endswith(" "))
        and not re.search(r"[-+*/^√=] ?$", before)
        and not re.match(r" ?[*/^]", after)
    )


def _a_label(answer: Answer) -> Option | None:
    """`la fiole jaugée`, as printed. A lone letter is first of all an option's letter."""
    is_letter = any(answer.text.lower() == option.letter for option in answer.options)
    return None if is_letter else by_label(answer.text, answer.options)


def _a_right_side(answer: Answer) -> Option | None:
    """`sqrt(GM/d)`, where each option is an equation. Brackets may differ, if that leaves one option."""

    def right_side(text: str) -> str:
        return re.sub(r"[()]", "", labelled.spelling(text).rpartition("=")[2])

    if not all("=" in option.label for option in answer.options) or len(answer.text) < 3 or answer.text.count("=") > 1:
        return None
    is_one = len(answer.pieces) == 1 and not NEGATION.search(answer.text)
    return only([option for option in answer.options if is_one and right_side(option.label) == right_side(answer.text)])


def _a_verdict(answer: Answer) -> Option | None:
    """`oui car z < 2`, `elles ne sont pas compatibles`."""
    return verdict_of(answer.text, answer) if is_verdict(answer.options) else None


def _an_opening_word(answer: Answer) -> Option | None:
    """`Non, il faut répéter les mesures`, where one option alone opens with "non"."""
    opening = re.fullmatch(r"(?i)(oui|yes)|non?", answer.pieces[0].text) if answer.pieces else None
    if opening is None or is_verdict(answer.options):
        return None
    label = re.compile(r"(?i)(?:oui|yes)(?:,|$)" if opening[1] else r"(?i)non?(?:,|$)")
    option = only([option for option in answer.options if label.match(option.label)])
    if option:
        check_no_alternative(answer.pieces)
        check_words_agree(option, answer.pieces[1:], answer)
    return option


def _a_rank(answer: Answer) -> Option | None:
    """`le groupe 4 car C < 3,26 kJ/K`, `la quatrième valeur`, where the options are the ranks in a series."""
    if not is_ranks(answer.options):
        return None
    check_no_alternative(answer.pieces)
    ranks: set[str] = set()
    for piece in answer.pieces:
        stems = [word for word in words(_IMPOSSIBLE.sub("", piece.text)) if word not in ("numero", "number")]
        named = _RANK.findall(" ".join(stems))
        bare = [word for word in stems if word.isdigit()]
        if piece.is_aside and (ranks or not named) and not (piece.link is Link.BECAUSE and piece.text.isdigit()):
            continue
        if named or (bare and not re.search(r"[=<>≤≥≈]", piece.text)):
            if NOT in stems or NEGATION.search(_IMPOSSIBLE.sub("", piece.text)):
                raise unreadable("negated")
            if not named and not labelled.in_sentence(piece.text, answer.options, answer.question) and stems != bare:
                return None
            ranks |= {*named, *(bare if not re.search(r"[=<>≤≥≈]|\d [^\W\d]{1,3}\b[/.^]", piece.text) else ())}
    if len(ranks) > 1:
        raise unreadable("several-options")
    return only([option for option in answer.options if option.key in ranks])


def _words_of_a_label(answer: Answer) -> Option | None:
    """`fiole`, `divisée par 2`: every word is the label's, since any other might reverse its sense."""
    return None if is_verdict(answer.options) else by_words(answer.text, answer.options)


def _a_sentence(answer: Answer) -> Option | None:
    """`u est plus faible, donc c'est la fiole qui est la plus fidèle`. One option is named outside the reasons."""
    if is_verdict(answer.options) or is_ranks(answer.options):
        return None
    check_no_alternative(answer.pieces)
    conclusion = answer.conclusion
    named = {piece: named_by(piece.text, answer) for piece in conclusion}
    option = only(list(dict.fromkeys(filter(None, named.values()))))
    if option is None:
        return None
    for piece in conclusion:
        found = words(piece.text)
        if not named[piece] and (found == (NOT,) or set(mentioned(found, answer.options)) - {option}):
            return None
    return option


def _a_key(answer: Answer) -> Option | None:
    """`flask`, the option's name in the model, which a teacher may type."""
    written = labelled.spelling(answer.text).lower()
    return only([option for option in answer.options if labelled.spelling(option.key).lower() == written])


# The first rule that finds an option settles the answer. One that finds two, or a contradiction, refuses it.
RULES: tuple[Callable[[Answer], Option | None], ...] = (
    _a_label,
    a_letter,
    _a_right_side,
    _a_verdict,
    _an_opening_word,
    _a_rank,
    _words_of_a_label,
    _a_sentence,
    _a_key,
)
