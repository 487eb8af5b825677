"""What a sheet says of itself: the convention, with its example, and each question's points."""

from exogen.assignment.sheet import Sheet
from exogen.graph.node import Role
from exogen.messages import say
from exogen.metrology.conventions import NORMAL_FACTORS, Convention
from exogen.metrology.units import parse_unit
from exogen.metrology.writing import write_number, write_result
from exogen.questions.quantity import digits_phrase
from exogen.questions.result import Result
from exogen.uncertainty import comparison


def example(convention: Convention, lang: str) -> str:
    return write_result(152.3748, 0.2713, parse_unit("g"), convention).text(lang)


def how_to_write(sheet: Sheet, *, in_fields: bool = False) -> str:
    """In Markdown. Empty for a sheet that asks for no number. `in_fields` is for Moodle, where each has its own."""
    convention, lang = sheet.settings.rules, sheet.lang
    if not any(item.question.kind in ("quantity", "result") for item in sheet.items):
        return ""
    name = "factor" if convention.k else "confidence" if convention.confidence else "standard"
    k = write_number(convention.k or NORMAL_FACTORS.get(convention.confidence or 0, 1), lang)
    digits = digits_phrase(convention.digits, convention.rounding, lang)
    title = f"**{say(lang, 'worksheet.rules-title')}.**"
    last = "bank.rule-alone" if in_fields else "bench.rule" if sheet.own_readings else "worksheet.rule-own"
    steps = (step for item in sheet.items for node in item.question.nodes for step in node.lineage)
    if not (in_fields or any(step.is_uncertainty for step in steps)):
        return " ".join([title, say(lang, "worksheet.rule-plain"), say(lang, last)])
    sentences = [
        title,
        say(lang, f"worksheet.rule-{name}", digits=digits, k=k, level=convention.confidence),
        *_exceptions(sheet),
        say(lang, "bank.rule-value" if in_fields else "worksheet.rule-value", example=example(convention, lang)),
    ]
    if convention.instrument_decimals:
        sentences.append(say(lang, "worksheet.rule-instrument"))
    z_scores = [node for part in sheet.parts for node in part.model.graph.nodes.values() if node.role is Role.Z_SCORE]
    if z_scores:
        sentences.append(say(lang, "worksheet.rule-z", threshold=write_number(convention.threshold, lang)))
    if any(map(comparison.is_correlated, z_scores)):
        sentences.append(say(lang, "worksheet.rule-z-shared"))
    return " ".join([*sentences, say(lang, last)])


def _exceptions(sheet: Sheet) -> list[str]:
    """The results that ask for another uncertainty than the convention's."""
    convention = sheet.settings.rules
    usual = _coverage(convention.k, convention.confidence)
    results = [(item.number, item.question) for item in sheet.items if isinstance(item.question, Result)]
    numbers = [number for number, asked in results if _coverage(asked.k, asked.confidence) != usual]
    if not numbers:
        return []
    name = "rule-exception" if len(numbers) == 1 else "rule-exceptions"
    return [say(sheet.lang, f"worksheet.{name}", first=", ".join(numbers[:-1]), last=numbers[-1])]


def _coverage(k: float | None, confidence: int | None) -> tuple[float | None, int | None]:
    """A fixed factor overrides a level, and with neither the factor is 1."""
    return (None, confidence) if confidence and not k else (k or 1, None)


def write_points(points: float, lang: str) -> str:
    return write_number(round(points, 2), lang)


def points_label(points: float, lang: str) -> str:
    one = points < 2 if lang == "fr" else points == 1
    return say(lang, f"worksheet.points-{'one' if one else 'many'}", points=write_points(points, lang))
