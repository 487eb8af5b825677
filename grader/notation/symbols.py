"""The ways to spell the symbols of an exercise."""

import re
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from exogen.metrology.unit_words import without_accents
from grader.notation.latex import GREEK

_MEAN = ("bar", "mean", "moy", "avg")
_VARIANTS = {
    **{name: (name, letter) for name, letter in GREEK.items()},
    **{letter: (letter, name) for name, letter in GREEK.items()},
    **dict.fromkeys(_MEAN, _MEAN),
    "lambda": ("lambda", "λ", "lambda_", "lam", "lamb", "lamda", "lmbda"),
    "epsilon": ("epsilon", "ε", "eps"),
    "prime": ("prime", "'"),
}
_LOOKALIKES = {"nu": "v", "omega": "w", "ell": "l"}
_APPLIED = re.compile(r"(\w+)\((.+)\)")
_MOST_SPELLINGS = 200


class Spellings(NamedTuple):
    """Spellings and their names. Those in `loose` are in lower case, and match in any case."""

    exact: dict[str, str]
    loose: dict[str, str]


@lru_cache(maxsize=256)
def spellings(names: frozenset[str]) -> Spellings:
    """A spelling that two names could claim belongs to neither, unless it is one of those names."""
    own = {name: _spell(name, lookalike=False) for name in names}
    exact = _unambiguous(own) | {without_accents(name): name for name in names}
    claimed = {spelling for found in own.values() for spelling in found}
    lookalikes = _unambiguous({name: _spell(name, lookalike=True) - claimed for name in names})
    exact = lookalikes | exact
    loose = _unambiguous({name: {spelling.lower() for spelling in found} for name, found in own.items()})
    # Beside u(R), a bare u is likelier some uncertainty than the voltage U.
    for name in names:
        if applied := _APPLIED.fullmatch(name):
            loose.pop(applied[1].lower(), None)
    deviations = [name for name in names if name.startswith("s(")]
    if len(deviations) == 1:
        taken = {spelling.lower() for spelling in claimed}
        loose |= {spelling: deviations[0] for spelling in ("s", "σ", "sigma") if spelling not in taken}
    return Spellings(exact, loose)


def _unambiguous(claims: dict[str, set[str]]) -> dict[str, str]:
    owners: dict[str, list[str]] = {}
    for name, found in claims.items():
        for spelling in found:
            owners.setdefault(spelling, []).append(name)
    return {spelling: names[0] for spelling, names in owners.items() if len(names) == 1}


def _spell(name: str, *, lookalike: bool) -> set[str]:
    if applied := _APPLIED.fullmatch(name):
        heads = ("s", "σ", "sigma") if applied[1] == "s" else _spell(applied[1], lookalike=False)
        forms = ("{}({})", "{}_{}", "{}{}", "{}_({})")
        inside = _spell(applied[2], lookalike=lookalike)
        return {form.format(head, inner) for form, head, inner in product(forms, heads, inside)}
    parts = [part for part in re.split(r"_|(?<=\D)(?=\d+$)", without_accents(name)) if part] or [name]
    choices: list[tuple[str, ...]] = []
    for index, part in enumerate(parts):
        if index:
            choices.append(("_", "", " ") if parts[index - 1].lower() in ("delta", "δ") else ("_", ""))
        choices.append((_LOOKALIKES[part],) if lookalike and part in _LOOKALIKES else _VARIANTS.get(part, (part,)))
    found = {"".join(pieces) for pieces in islice(product(*choices), _MOST_SPELLINGS)}
    if len(parts) == 2:
        found |= {f"{first}_({second})" for first, second in product(choices[0], choices[2])}
    return found
