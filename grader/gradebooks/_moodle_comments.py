"""The column of comments in Moodle's worksheet.

Moodle strips a comment's tags, links and pictures on download, and takes whatever comes back for the new comment,
an empty cell included. So a row can carry a comment only if the teacher has written none there.
"""

import html
import re
from collections.abc import Sequence

from exogen.assignment.names import fold
from exogen.assignment.results import StudentResult
from exogen.messages import LANGUAGES, say


def our_comment(result: StudentResult, lang: str) -> str:
    sentences = [say(lang, "gradebooks.signature")]
    if result.provisional:
        sentences.append(say(lang, "gradebooks.provisional"))
    if result.penalty:
        sentences.append(say(lang, "gradebooks.late"))
    text = html.escape(" ".join([*sentences, result.comment]).strip())
    return "<p>{}</p>".format(text.replace("\n", "<br>"))


def says_more(result: StudentResult) -> bool:
    """Whether our comment is more than its signature."""
    return bool(result.provisional or result.penalty or result.comment)


def is_ours(cell: str, comments: Sequence[str]) -> bool:
    """Whether the cell is empty, or holds only what an export wrote with one of these comments of review.csv."""
    rest = _bare(cell)
    for lang in LANGUAGES:
        if rest.startswith(signature := _bare(say(lang, "gradebooks.signature"))):
            rest = rest.removeprefix(signature)
            for sentence in ("provisional", "late"):
                rest = rest.removeprefix(_bare(say(lang, f"gradebooks.{sentence}")))
            return not rest or any(rest == _bare(html.escape(comment)) for comment in comments)
    return not cell


def is_bare(cell: str) -> bool:
    """Whether the cell is empty, or holds our signature alone."""
    return _bare(cell) in ("", *(_bare(say(lang, "gradebooks.signature")) for lang in LANGUAGES))


def says_provisional(cell: str) -> bool:
    return any(fold(say(lang, "gradebooks.provisional")) in fold(html.unescape(cell)) for lang in LANGUAGES)


def _bare(text: str) -> str:
    """The same as we sent it and as Moodle gives it back."""
    return "".join(html.unescape(re.sub(r"</?p>|<br ?/?>", "", text)).split())
