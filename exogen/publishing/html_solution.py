"""The worked solution of a question as HTML: the same steps, comments and answer as in the PDF key."""

from dataclasses import dataclass
from html import escape

from markupsafe import Markup

from exogen.assignment.sheet import Item
from exogen.authoring.statement import Image, Passage, Table
from exogen.graph.values import Math
from exogen.messages import say
from exogen.publishing import key_content
from exogen.publishing.html_markup import Html
from exogen.publishing.pictures import Picture
from exogen.publishing.working import Line, WorkedSolution


@dataclass(frozen=True)
class Solved:
    steps: Markup
    pictures: Markup  # most of the weight
    expected: Markup

    def __html__(self) -> Markup:
        return self.steps + self.pictures + self.expected


def solved(item: Item, worked: WorkedSolution, html: Html, *, pictures: bool = True) -> Solved:
    """`worked` leaves out the steps that it has shown for earlier questions; a new one shows them all."""
    working, remark = worked.working(item), key_content.remark(item)
    steps = [*(_line(line, html) for line in working.lines), *map(html.passage, key_content.comments(item))]
    if remark:
        steps.insert(len(steps) if key_content.remark_comes_last(item) else 0, html.passage(remark))
    figures = [_figure(picture, item, html) for picture in working.pictures if pictures]
    label = escape(say(html.lang, "key.expected"))
    return Solved(
        Markup(f'<div class="steps">{"".join(steps)}</div>' if any(steps) else ""),
        Markup("".join(figures)),
        Markup(f'<div class="expected"><strong>{label}</strong> <div>{expected(item, html)}</div></div>'),
    )


def expected(item: Item, html: Html) -> Markup:
    match answer := key_content.expected(item):
        case Passage():
            return html.passage(answer, inline=True)
        case Math():
            return _equality([answer], html)
        case Table():
            return html.table(answer)
        case Image():
            return html.picture(answer.svg().encode(), ".svg")
        case key_content.Option():
            return (f"{answer.letter}) " if answer.letter else "") + html.passage(answer.label, inline=True)
        case key_content.Code():
            return Markup('<pre class="wide"><code>{}</code></pre>').format(answer.source)
        case _:
            return Markup.escape(answer)


def _line(line: Line, html: Html) -> Markup:
    if line.factors:
        equalities = Markup("&emsp;").join(_equality(pair, html) for pair in line.factors)
        return Markup("<p>{} {}</p>").format(html.markdown(line.note, inline=True), equalities)
    note = html.markdown(line.note) if line.note else Markup()
    equality = Markup("<p>{}</p>").format(_equality(line.members, html)) if line.members else Markup()
    return note + equality + (html.table(line.table) if line.table else "")


def _equality(members: list[Math], html: Html) -> Markup:
    """In pieces, so that a line may break before any = but the first."""
    pieces = [Math.joined(" = ", members[:2]), *(Math("{} = " + each.latex, each.numbers) for each in members[2:])]
    return Markup("<wbr>").join(html.math(Math(r"\displaystyle " + each.latex, each.numbers)) for each in pieces)


def _figure(picture: Picture, item: Item, html: Html) -> Markup:
    caption = Passage(say(html.lang, f"key.caption-{picture.caption}"))
    drawing = html.picture(picture.draw(item.part.solution, html.lang).encode(), ".svg", caption.plain(html.lang))
    return Markup("<figure>{}<figcaption>{}</figcaption></figure>").format(drawing, html.passage(caption, inline=True))
