"""Holds a practice page, in a browser, against the marker. The answers come from the questions, not from the table.

python -m tests.practice.agreement [--draws N] [--lang fr] [--convention NAME] [--sizes] [EXERCISE...]
"""

import argparse
import tempfile
from collections import Counter
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path
from random import Random
from unittest import mock

import exogen
from exogen.authoring.catalogue import catalogue_folders
from exogen.commands.draws import plan_draws
from exogen.metrology.units import si_unit
from exogen.metrology.writing import Written
from exogen.questions.base_units import BaseUnits
from exogen.questions.choice import Choice, letter
from exogen.questions.column import Column
from exogen.questions.numeric import Numeric
from grader.marking.follow_through import Trail
from grader.marking.judge import judge
from grader.marking.missteps import is_power_of_ten, missteps_to
from tests.browser import PHONE, chromium, serious_faults
from tests.simulation import pen

# For each list of answers: types them, presses the last one's button, and reads what the page then shows.
_CHECK = """(cases) => cases.map((answers) => {
  const sectionOf = (number) => document.getElementById("q" + number);
  const type = (number, text) => {
    const fields = [...sectionOf(number).querySelectorAll("input")];
    for (const field of fields) {
      if (field.type === "radio") field.checked = field.value === text;
      else field.value = text;
    }
    fields[0].dispatchEvent(new Event("input", { bubbles: true }));
  };
  answers.forEach((answer) => type(...answer));
  const section = sectionOf(answers.at(-1)[0]), box = section.querySelector(".verdict");
  section.querySelector("button.main").click();
  const said = {
    state: box.dataset.state,
    aspects: Object.fromEntries([...box.querySelectorAll("li")].map((li) => [li.dataset.name, li.dataset.state])),
    text: box.textContent,
  };
  answers.forEach(([number]) => type(number, ""));
  return said;
})"""
_PLAIN = str.maketrans("⁻¹²³⁴·", "-1234.")
# On these the page must say all that the marker says. On the others it must never call a right answer wrong,
# nor a wrong one right.
EXACT = ("key", "spelling", "mistake", "option", "form")


@dataclass
class Case:
    item: object
    family: str
    text: str
    before: "Case" = None  # an earlier answer that this one follows from
    marker: object = None
    page: dict = None

    @property
    def typed(self):
        return [*(self.before.typed if self.before else ()), (self.item.number, self.text)]

    def mark(self, policy):
        """Returns the marker's trail."""
        # On a copy, as a later answer may change what an earlier one is told.
        trail = replace(self.before).mark(policy) if self.before else Trail(self.item.part.solution, policy)
        self.marker = judge(self.item, self.text, trail)
        return trail

    @property
    def expected(self):
        credit = self.marker.credit
        return self.marker.status or ("right" if credit == 1 else "partial" if credit else "wrong")

    @property
    def outcome(self):
        state, aspects, reasons = self.page["state"], self.page["aspects"], self.marker.reasons
        if state == "unjudged":
            return "agrees" if self.marker.status else "unjudged"
        if state != self.expected:
            called = "wrong called right" if state == "right" else "differs"
            return "right called wrong" if self.expected == "right" else called
        halves = {name for name in ("value", "uncertainty") if aspects.get(name) == "wrong"}
        lost = {"value" if reason == "repeats-question" else reason for reason in reasons} & {"value", "uncertainty"}
        if aspects and halves != lost:
            return "differs"
        if state == "partial":
            loses_digits = aspects.get("digits") == "wrong" or "near" in aspects.values()
            if ("digits" in reasons and not loses_digits) or (aspects.get("unit") == "wrong") != ("unit" in reasons):
                return "differs"
        is_named = all(sentence in self.page["text"] for sentence in self.marker.diagnosis)
        return "agrees" if is_named or self.family != "mistake" else "differs"

    @property
    def is_fault(self):
        return self.outcome != "agrees" if self.family in EXACT else " called " in self.outcome

    def __str__(self):
        marker = f"{self.expected} {self.marker.reasons}"
        return f"{self.outcome}: {self.item.id} ({self.family}) {self.typed}\n  marker: {marker}\n  page: {self.page}"


def open_draw(page, file, name, rank=1):
    page.goto(f"{file.as_uri()}#{name}/{rank}")
    page.wait_for_selector(f'main[data-draw="{name}/{rank}"]')


def said(page, *cases):
    """What the page says of the last of each list of (number, text), with no other answer typed."""
    return page.evaluate(_CHECK, cases)


def compared(page, folder, exercise, *, draws=1, spellings=6, secret="agreement", **options):
    file = folder / "page.html"
    exogen.practice([exercise], out=file, count=draws, secret=secret, **options)
    plan, rng = plan_draws([exercise], count=draws, secret=secret, **options)[0], Random(secret)
    page.goto("about:blank")
    sheets = {sheet.parts[0].signature: sheet for sheet in reversed([*map(plan.sheet, range(draws))])}
    for rank, sheet in enumerate(reversed(sheets.values()), 1):
        open_draw(page, file, plan.name, rank)
        cases = [Case(item, *answer) for item in sheet.items for answer in dict.fromkeys(answers(item, rng, spellings))]
        sources = [case for case in cases if case.family in ("near", "mistake", "derived", "option")]
        for source in rng.sample(sources, min(len(sources), 8 * spellings)):
            cases += _following(source, sheet)
        for case, shown in zip(cases, said(page, *(case.typed for case in cases)), strict=True):
            case.page = shown
            case.mark(sheet.settings.policy)
        yield from cases


def _following(source, sheet):
    """The later answers of a student who goes on from that one."""
    trail = source.mark(sheet.settings.policy)
    for item in sheet.items[sheet.items.index(source.item) + 1 :]:
        question, texts = item.question, []
        for context in trail.contexts(question.nodes):
            if context.taken and isinstance(question, Numeric | Column):
                row = question.row(0) if isinstance(question, Column) else question
                texts += [question.answer(context.solution, item.words)] if row.is_finite(context.solution) else []
            elif context.taken and isinstance(question, Choice) and (key := question.right(context.solution)):
                texts.append(letter(item.words.options, key) if question.lists_options else key)
        yield from (Case(item, "following", text, source) for text in dict.fromkeys(texts))


def answers(item, rng, spellings):
    question, solution, words = item.question, item.part.solution, item.words
    if isinstance(question, Choice):
        yield from (("option", letter(words.options, key) if question.lists_options else key) for key in words.options)
    elif isinstance(question, BaseUnits):
        yield "key", question.answer(solution, words)
        yield from (("spelling", name) for name, power in _unit_spellings(question.unit) if not power)
        yield from (("form", text) for text in (str(question.given), f"{question.unit}·m"))
    elif isinstance(question, Numeric | Column):
        valid = [solution, *solution.by_other_methods(question.nodes)]
        yield from (("key", question.answer(one, words)) for one in valid)
        yield from (("mistake", text) for _, text in question.wrong_answers(solution, words))
        yield from _of_column(item, rng) if isinstance(question, Column) else _of_number(item, rng, spellings)


def _unit_spellings(unit):
    """Each with the power of ten that the numbers gain."""
    name, si = str(unit), si_unit(unit.dimension)
    found = [(name, 0), (name.translate(_PLAIN), 0)]
    if len(unit.factors) > 1 and unit.factors[0][1] > 0:
        terms = (f"{'/*'[p > 0]}{symbol}{f'^{abs(p)}' if abs(p) != 1 else ''}" for symbol, p in unit.factors)
        found.append(("".join(terms)[1:], 0))
    if unit.dimension and not (unit.offset or unit.levels) and is_power_of_ten(unit.scale):
        found.append((str(si), Decimal(f"{unit.scale:.6g}").adjusted()))
    return found


def _of_number(item, rng, spellings):
    question, solution, lang = item.question, item.part.solution, item.lang
    key = question.written(solution)
    value, spread, unit = (read := key.as_read()).value, read.uncertainty, read.unit
    name, exact = str(unit), [Decimal(x) for x in question.span_in(solution, question.node, unit)]

    def text(value, spread, unit=unit):
        return Written(value, spread, unit).text(lang)

    with mock.patch.dict(pen.UNITS, {name: pen.UNITS.get(name) or _unit_spellings(unit)}):
        percent = pen.figures(100 * spread / abs(value), 2) if spread and value and not unit.offset else None
        for _ in range(spellings):
            yield "spelling", pen.write(rng, value, spread, name)
            yield "sentence", pen.in_sentence(rng, pen.write(rng, value, spread, name, percent), True)
    if not key.is_angle:
        yield "form", Written(value, spread).text(lang)
        yield "form", Written(value, spread).text(lang, "cd")
    if spread:
        yield "form", text(value, None)
        yield "form", text(pen.at_place(exact[0], pen.place(value) - 1), spread)
    for misstep in missteps_to(question.node, shows_model=True):
        if question.is_finite(wrong := solution.mistaken(misstep)):
            yield "derived", question.answer(wrong, item.words)
    for _ in range(3 * spellings):
        place = pen.place(value) + rng.choice((-3, -1, 0, 0, 0, 1))
        own = pen.at_place(rng.choice(exact), place) + rng.choice((-2, -1, 0, 0, 0, 1, 2)) * Decimal(1).scaleb(place)
        margin = spread and pen.at_place(spread * Decimal(rng.choice((1, rng.uniform(0.85, 1.15)))), place)
        yield "near", text(own, margin)
    for other in {si_unit(unit.dimension), question.node.unit} - {unit}:
        expected = question.expected(solution, other)
        halves = [one and pen.at_place(one.rounded[0], one.places[0]) for one in (expected.value, expected.uncertainty)]
        yield "converted", text(*halves, other)


def _of_column(item, rng):
    question, solution = item.question, item.part.solution
    values, unit = question.written(solution), str(question.node.unit)
    for mark, separator in [(".", ", "), (",", " ; "), (",", " "), (".", "\t"), (".", ",")]:
        yield "spelling", f"{separator.join(f'{x:f}'.replace('.', mark) for x in values)} {rng.choice(('', unit))}"
    yield "spelling", str(question.values(solution))
    yield "form", " ; ".join(f"{x:f}" for x in [values[0] + 7 * max(map(abs, values)), *values[1:]])
    yield "near", " ; ".join(f"{pen.at_place(x, pen.place(x) + 1):f}" for x in values)
    yield "near", " ; ".join(f"{x:f}" for x in values[1:])


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("exercises", nargs="*", default=list(catalogue_folders()))
    parser.add_argument("--draws", type=int, default=2)
    parser.add_argument("--lang", default="fr")
    parser.add_argument("--convention", default="standard")
    parser.add_argument("--secret", default="agreement")
    parser.add_argument("--all", action="store_true", help="print every difference, not only the faults")
    parser.add_argument("--sizes", action="store_true", help="only weigh a page of 50 draws of each exercise")
    given = parser.parse_args()
    options = {"lang": given.lang, "convention": given.convention, "secret": given.secret}
    counts, faults = Counter(), 0
    with tempfile.TemporaryDirectory() as folder:
        for name in given.exercises if given.sizes else ():
            size = exogen.practice([name], out=Path(folder, "page.html"), count=50, **options).size
            faults += size >= 2e6
            print(f"{name}: {size / 1e6:.2f} MB", flush=True)
        for browser in () if given.sizes else chromium():
            page = browser.new_context(**PHONE).new_page()
            for name in given.exercises:
                for case in compared(page, Path(folder), name, draws=given.draws, **options):
                    counts[case.family, case.outcome] += 1
                    faults += case.is_fault
                    if case.is_fault or (given.all and case.outcome != "agrees"):
                        print(case, flush=True)
                page.evaluate("document.querySelectorAll('details').forEach((one) => (one.open = true)); fitWide()")
                width, found = page.evaluate("document.documentElement.scrollWidth"), serious_faults(page)
                if found or width > PHONE["viewport"]["width"]:
                    faults += 1
                    print(f"{name}: {width} pixels wide, {found}", flush=True)
    print(*(f"{family:<10} {outcome:<20} {count}" for (family, outcome), count in sorted(counts.items())), sep="\n")
    raise SystemExit(bool(faults))


if __name__ == "__main__":
    main()
