"""A diagnosis is true, worded as unsure, or absent. All of a student's answers in an exercise have a say in it."""

import math
from collections.abc import Sequence

from grader.marking.coincidence import TOO_WELL
from grader.marking.comparing import Comparison, Half, Match
from grader.marking.follow_through import Trail
from grader.marking.matching import rules_out

_MOST_NAMED = 2
# A mistake is the only one named if the next is this many times likelier to be a coincidence.
_CLEAR_LEAD = 5
# What the odds of a coincidence are multiplied by: when a later answer follows from the mistake, for each of up to two
# answers in which the same step is right, and for each number in the exercise that is wild.
_CONFIRMED, _DONE_RIGHT_ELSEWHERE, _WILD = 0.1, 3, 5


def diagnose(trail: Trail) -> None:
    """Name the mistakes of every answer so far. The last one may change what the earlier ones are told, not earn."""
    for answered in trail.answered:
        comparison = answered.comparison
        found = [_named(half, comparison, trail) for half in comparison.halves if half.matches]
        if not found:
            continue
        # One reason, `unsure`, stands for a whole answer: so what is only suspected is not named beside a fact.
        sure = any(is_sure for _, is_sure in found)
        named = {code: about for mistakes, is_sure in found if is_sure == sure for code, about in mistakes}
        otherwise = not sure and any(half.remark == "nearest" and half.matches for half in comparison.halves)
        answered.judgement.name_mistakes(answered.item, list(named.items()), sure=sure, otherwise=otherwise)


def _named(half: Half, comparison: Comparison, trail: Trail) -> tuple[list[tuple[str, str]], bool]:
    """The code and the symbol of each mistake to name for this half, and whether that is a fact."""
    support = {match: _support(match, comparison, trail) for match in half.matches}
    best, *others = sorted(half.matches, key=lambda match: (match.is_suspect, match.chance * support[match]))
    odds = best.chance * support[best]

    def is_rival(match: Match) -> bool:
        """Between two known mistakes that give one number, only the student's other answers can decide."""
        can_lose = match.is_derived or best.both_halves > match.both_halves or support[match] > support[best]
        loses = can_lose and match.chance * support[match] > _CLEAR_LEAD * odds
        # A suspect match is back in the running once something speaks against the best one too.
        loses = loses or (match.is_suspect and support[best] <= 1)
        return match.mistake.code != best.mistake.code and not loses

    # Rounding to nearest where the sheet says up is likelier than any wrong method that gives the same number.
    sure = odds <= TOO_WELL and not (best.is_suspect or any(map(is_rival, others)) or half.remark == "nearest")
    # Most students go on with their own numbers: a mistake that fits only without them is a coincidence as often.
    sure = sure and (best.both_halves or not half.ignores_own)
    codes = list(dict.fromkeys(match.mistake.code for match in (best, *others)))
    return [(code, _about(half.matches, code)) for code in codes[: 1 if sure else _MOST_NAMED]], sure


def _support(match: Match, comparison: Comparison, trail: Trail) -> float:
    """What the student's other answers multiply the odds of a coincidence by."""
    factor, code = 1.0, match.mistake.code
    if any(way.confirmed and way.mistake is match.mistake for carried in trail.carried for way in carried.ways):
        factor *= _CONFIRMED
    others = [answered for answered in trail.answered if answered.comparison is not comparison]
    for other in others:
        matches = (m for half in other.comparison.halves for m in half.matches if not m.is_suspect)
        factor *= min([_WILD if other.is_wild else 1, *(min(1, m.chance) for m in matches if m.mistake.code == code)])
    return factor * math.prod([_DONE_RIGHT_ELSEWHERE for other in others if _avoids(other.comparison, code)][:2])


def _avoids(comparison: Comparison, code: str) -> bool:
    """Whether the answer is right where that mistake would have shown."""
    if not all(half.is_close for half in comparison.halves):
        return False
    return any(rules_out(comparison, mistake) for mistake in comparison.question.mistakes if mistake.code == code)


def _about(matches: Sequence[Match], code: str) -> str:
    """The symbol concerned, unless the same mistake on another one gives the number too."""
    symbols = {match.mistake.about for match in matches if match.mistake.code == code and not match.is_suspect} - {""}
    return symbols.pop() if len(symbols) == 1 else ""
