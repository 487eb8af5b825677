"""Reads and marks a bank by the rules that Moodle 5.0 was seen to follow. It uses none of exogen's code."""

import base64
import html
import re
from dataclasses import dataclass
from xml.etree import ElementTree

# A field ends at its first closing brace, whatever that was meant to close.
FIELD = re.compile(r"\{(\d*):([A-Z_]+):(.*?)\}", re.DOTALL)
NUMBER = r"-?\d+(?:\.\d+)?"
TOLERANCE_FLOOR = 1e-28


@dataclass
class Answer:
    text: str
    percent: float
    feedback: str


@dataclass
class Field:
    weight: int
    kind: str
    answers: list[Answer]

    def mark(self, typed):
        """The first match wins."""
        return next((one for one in self.answers if self._matches(one.text, typed)), Answer("", 0, ""))

    def _matches(self, text, typed):
        if self.kind == "NUMERICAL":
            if text == "*":
                return True
            centre, tolerance = map(float, text.split(":"))
            number = read_number(typed)
            return number is not None and abs(number - centre) <= max(tolerance, TOLERANCE_FLOOR)
        if self.kind == "SAC":
            return bool(re.fullmatch(".*".join(map(re.escape, text.split("*"))), typed.strip()))
        return text == typed


@dataclass
class Question:
    category: str
    name: str
    text: str
    files: dict[str, bytes]
    solution: str
    solution_files: dict[str, bytes]

    @property
    def fields(self):
        return fields_in(self.text)

    @property
    def sections(self):
        """The text from each question's heading to the next, by its number."""
        pieces = re.split(r"<h5[^>]*>Question (\d+\.\d+)</h5>", self.text)
        return dict(zip(pieces[1::2], pieces[2::2], strict=True))


def read_bank(content):
    """Raises on anything that would abort the import."""
    quiz, category, questions = ElementTree.fromstring(content), None, []
    assert quiz.tag == "quiz"
    for element in quiz:
        if element.get("type") == "category":
            category = element.findtext("category/text")
            continue
        assert element.get("type") == "cloze"
        texts = (*_text(element.find("questiontext")), *_text(element.find("generalfeedback")))
        questions.append(Question(category, element.findtext("name/text"), *texts))
        assert questions[-1].fields
    return questions


def fields_in(text):
    return [_field(*found) for found in FIELD.findall(text)]


def read_number(typed):
    """0,00123, 1,23e-3 and 1,23 × 10^-3, but neither 1,23.10^-3 nor a ± b."""
    text = re.sub(r"×10\^", "e", typed.replace(" ", "")).replace(",", ".")
    return float(text) if re.fullmatch(NUMBER + r"(?:e[-+]?\d+)?", text) else None


def share(fields, typed):
    """The mark of those fields together, from 0 to 1."""
    earned = sum(field.weight * field.mark(text).percent for field, text in zip(fields, typed, strict=True))
    return earned / 100 / sum(field.weight for field in fields)


def _text(element):
    assert element.get("format") == "html"
    files = element.findall("file")
    assert all((file.get("path"), file.get("encoding")) == ("/", "base64") for file in files)
    return element.findtext("text"), {file.get("name"): base64.b64decode(file.text, validate=True) for file in files}


def _field(weight, kind, body):
    assert "{" not in body, f"a bare brace has cut this field short: {body}"
    assert kind in ("NUMERICAL", "SAC", "MC", "MCV")
    field = Field(int(weight), kind, [_answer(one, kind) for one in body.split("~")])
    assert field.weight > 0
    assert any(answer.percent == 100 for answer in field.answers)
    return field


def _answer(source, kind):
    credit, rest = re.fullmatch(r"(=|%\d+(?:\.\d+)?%|)(.+)", source, re.DOTALL).groups()
    text, *feedback = re.split(r"(?<!&)#", rest)
    assert len(feedback) <= 1
    assert text[0] not in "=%"
    if kind == "NUMERICAL":
        assert re.fullmatch(rf"\*|{NUMBER}:\d+(?:\.\d+)?", text), "a decimal comma would be dropped"
    if kind == "MC":
        assert not re.search(r"\\[(\[]|<", text), "a drop-down list shows neither TeX nor tags"
    percent = 100 if credit == "=" else float(credit.strip("%") or 0)
    assert 0 <= percent <= 100
    return Answer(html.unescape(text), percent, html.unescape("".join(feedback)))
