"""The file that Moodle's question bank imports."""

import base64
import re
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from exogen.publishing.bank_question import BankQuestion, Text

_LONGEST_TITLE = 150  # a name holds 255 characters
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def category(title: str, details: Sequence[str]) -> str:
    """The details keep apart the banks that must not be drawn from together."""
    return f"{_name(title)} ({_name(', '.join(details))})"


def moodle_xml(categories: Mapping[str, Sequence[BankQuestion]]) -> bytes:
    quiz = Element("quiz")
    for name, questions in categories.items():
        heading = SubElement(quiz, "question", type="category")
        _add_text(SubElement(heading, "category"), f"$course$/top/exogen/{name}")
        for rank, question in enumerate(questions, 1):
            element = SubElement(quiz, "question", type="cloze")
            _add_text(SubElement(element, "name"), f"{_name(question.title)} {rank:0{len(str(len(questions)))}}")
            _add_html(element, "questiontext", question.statement)
            _add_html(element, "generalfeedback", question.solution)
    indent(quiz)
    return bytes(tostring(quiz, encoding="UTF-8", xml_declaration=True)) + b"\n"


def _name(text: str) -> str:
    """A slash would start another category, and Moodle takes tags out of a name."""
    return " ".join(text.translate(str.maketrans("/<>", "∕‹›")).split())[:_LONGEST_TITLE]


def _add_html(parent: Element, tag: str, text: Text) -> None:
    element = SubElement(parent, tag, format="html")
    _add_text(element, text.html)
    for name, content in text.files.items():
        SubElement(element, "file", name=name, path="/", encoding="base64").text = base64.b64encode(content).decode()


def _add_text(parent: Element, text: str) -> None:
    SubElement(parent, "text").text = _NOT_XML.sub("\ufffd", text)
