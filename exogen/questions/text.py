"""A few sentences, which the teacher marks."""

from exogen.graph.solution import Solution
from exogen.messages import say
from exogen.questions.base import Question, Words


class Text(Question):
    """The question's remark in the text stands as the expected answer."""

    kind = "text"
    answer_lines = 3

    def answer(self, solution: Solution, words: Words) -> str:
        return words.remark

    def hint(self, solution: Solution, lang: str) -> str:
        return say(lang, "worksheet.hint-text")
