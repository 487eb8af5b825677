"""The commands and their options. Each calls its Python twin, then says what it wrote and what comes next."""

from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import exogen
from exogen.cli import summaries
from exogen.cli.console import progress, show_json
from exogen.errors import ExogenError

app = typer.Typer(
    help="Individual worksheets on measurement and uncertainty, marked as a careful teacher would.\n\n"
    "Start with `exogen demo`. For a class: init, generate, grade, keys.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class Run(StrEnum):
    auto = "auto"
    never = "never"
    always = "always"


Folder = Annotated[Path, Argument(metavar="DIR", help="The assignment's folder.")]
Lang = Annotated[str, Option(metavar="fr|en", help="The language.")]
Convention = Annotated[str, Option(metavar="NAME", help="standard, one-digit or expanded.")]
NoPdf = Annotated[bool, Option("--no-pdf", help="Write no PDF.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
ChangeConvention = Annotated[
    bool, Option("--change-convention", help="Go by a convention other than the one first handed out.")
]


def _version(wanted: bool) -> None:
    if wanted:
        print(f"exogen {exogen.__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[bool, Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    pass


@app.command()
def demo(folder: Folder = Path("exogen-demo"), lang: Lang = "fr") -> None:
    """Take a simulated class from hand-outs to marks and keys."""
    summaries.demo(exogen.demo(folder, lang=lang, progress=progress))


@app.command("list")
def list_(as_json: Json = False, lang: Lang = "fr") -> None:
    """Show the exercises of the catalogue."""
    listed = exogen.catalogue(lang)
    if as_json:
        show_json([asdict(exercise) for exercise in listed])
    else:
        summaries.catalogue(listed)


@app.command()
def init(
    folder: Folder,
    exercises: Annotated[str, Option(metavar="A,B,...", help="Names from `exogen list`, or folders.")],
    roster: Annotated[Path | None, Option(metavar="FILE", help="The class list, as your platform saves it.")] = None,
    count: Annotated[int | None, Option(metavar="N", help="A class of N numbered students.")] = None,
    lang: Lang = "fr",
    convention: Convention = "standard",
    secret: Annotated[str | None, Option(metavar="TEXT", help="The same secret gives the same sheets.")] = None,
    title: Annotated[str | None, Option(metavar="TEXT", help="The title of the worksheet.")] = None,
) -> None:
    """Make the folder of a new assignment."""
    names = [name.strip() for name in exercises.split(",") if name.strip()]
    summaries.init(
        exogen.init(
            folder,
            exercises=names,
            roster=roster,
            count=count,
            lang=lang,
            convention=convention,
            secret=secret,
            title=title,
        )
    )


@app.command()
def generate(
    folder: Folder,
    no_pdf: NoPdf = False,
    shared: Annotated[bool, Option("--shared", help="Add one notebook for the whole class.")] = False,
    moodle: Annotated[bool, Option("--moodle", help="Add a zip of the hand-outs for Moodle.")] = False,
    worksheet: Annotated[
        Path | None, Option(metavar="FILE", help="For that zip: Moodle's grading worksheet, if it was not the roster.")
    ] = None,
    redraw: Annotated[bool, Option("--redraw", help="Forget the sheets and draw them again.")] = False,
    change_convention: ChangeConvention = False,
) -> None:
    """Write each student's notebook and worksheet."""
    summaries.generate(
        exogen.generate(
            folder,
            pdf=not no_pdf,
            shared=shared,
            moodle=moodle,
            worksheet=worksheet,
            redraw=redraw,
            change_convention=change_convention,
            progress=progress,
        )
    )


@app.command()
def grade(
    folder: Folder,
    submissions: Annotated[
        list[Path] | None,
        Argument(metavar="SUBMISSION...", help="Notebooks, folders, zips, or tables of answers."),
    ] = None,
    run: Annotated[Run | None, Option(help="When to run the notebooks.  [default: auto]")] = None,
    trust: Annotated[bool, Option("--trust", help="Run students' code even where it cannot be confined.")] = False,
    times: Annotated[Path | None, Option(metavar="FILE", help="Moodle's or Capytale's list, for lateness.")] = None,
    change_convention: ChangeConvention = False,
) -> None:
    """Mark what has come back. With no SUBMISSION, take in review.csv and the settings."""
    summaries.grade(
        exogen.grade(
            folder,
            submissions or [],
            run=run.value if run else None,
            trust=trust,
            times=times,
            change_convention=change_convention,
            progress=progress,
        )
    )


@app.command()
def withdraw(
    folder: Folder,
    names: Annotated[
        list[str] | None, Argument(metavar="NAME...", help="Files, folders or zips that were given to `grade`.")
    ] = None,
    student: Annotated[str | None, Option(metavar="ID", help="Only this student's files. An id or a name.")] = None,
    last: Annotated[bool, Option("--last", help="Only what the last `grade` brought.")] = False,
    times: Annotated[bool, Option("--times", help="Forget what `grade --times` has read.")] = False,
) -> None:
    """Take back something that was handed in."""
    summaries.withdraw(exogen.withdraw(folder, names or [], student=student, last=last, times=times, progress=progress))


@app.command()
def history(folder: Folder) -> None:
    """List every mark, comment and other decision of yours."""
    summaries.history(folder, exogen.history(folder))


@app.command()
def undo(
    folder: Folder,
    revision: Annotated[int | None, Argument(metavar="[N]", help="From `exogen history`.  [default: the last]")] = None,
) -> None:
    """Take back decisions that were made together."""
    summaries.undo(exogen.undo(folder, revision, progress=progress))


@app.command()
def keys(folder: Folder, no_pdf: NoPdf = False) -> None:
    """Write each student's corrected key."""
    summaries.keys(exogen.keys(folder, pdf=not no_pdf, progress=progress))


@app.command()
def export(
    folder: Folder,
    to: Annotated[str, Option(metavar="PLATFORM", help="moodle, canvas or pronote.")],
    into: Annotated[Path | None, Option(metavar="FILE", help="The platform's own file, to fill in.")] = None,
    provisional: Annotated[bool, Option("--provisional", help="Send marks that still await review.")] = False,
    all_keys: Annotated[bool, Option("--all-keys", help="Moodle: also send the keys of work that is not in.")] = False,
) -> None:
    """Write the marks as a platform takes them."""
    summaries.export(
        exogen.export(folder, to=to.lower(), into=into, provisional=provisional, all_keys=all_keys, progress=progress)
    )


@app.command()
def check(
    exercises: Annotated[list[str] | None, Argument(metavar="[EXERCISE]...", help="Names or folders.")] = None,
    draws: Annotated[int, Option(metavar="N", help="Sheets for each convention.")] = 20,
) -> None:
    """Try exercises on many draws. Exits with 1 if one is unsound."""
    reports = exogen.check(exercises or [], draws=draws, progress=progress)
    summaries.check(reports)
    if not all(report.sound for report in reports):
        raise typer.Exit(1)


@app.command()
def new(folder: Annotated[Path, Argument(metavar="FOLDER", help="Its name is the exercise's.")]) -> None:
    """Write a small working exercise to start from."""
    summaries.new(exogen.new(folder))


@app.command()
def preview(
    exercise: Annotated[str, Argument(metavar="EXERCISE", help="A name or a folder.")],
    out: Annotated[Path | None, Option(metavar="DIR", help="Where to write.  [default: NAME-preview]")] = None,
    lang: Annotated[str | None, Option(metavar="fr|en", help="The language.")] = None,
    convention: Convention = "standard",
    seed: Annotated[int, Option(metavar="N", help="Another number gives another sheet.")] = 1,
) -> None:
    """Write one sheet of an exercise, and its key."""
    summaries.preview(exercise, exogen.preview(exercise, out=out, lang=lang, convention=convention, seed=seed))


@app.command(context_settings={"ignore_unknown_options": True, "help_option_names": ["--help"]})
def calc(
    formula: Annotated[str, Argument(metavar="FORMULA", help='Such as "c*V/V0".')],
    inputs: Annotated[list[str], Argument(metavar="NAME=INPUT...", help='Such as V0="10.00 +- 0.02 mL rect".')],
    unit: Annotated[str | None, Option("--unit", metavar="UNIT", help="The result's unit.")] = None,
    draws: Annotated[int, Option(metavar="N", help="Monte-Carlo draws.")] = 200_000,
    convention: Convention = "standard",
    lang: Lang = "en",
    as_json: Json = False,
) -> None:
    """Propagate uncertainties through a formula."""
    pairs = [text.partition("=") for text in inputs]
    named = {name.strip(): text for name, _, text in pairs}
    if odd := [name for name, sign, _ in pairs if not sign]:
        raise ExogenError.at(None, "commands.not-an-input", text=odd[0])
    if len(named) < len(pairs):
        raise ExogenError.at(None, "commands.input-twice")
    result = exogen.calc(formula, named, unit=unit, draws=draws, convention=convention, lang=lang)
    if as_json:
        show_json(asdict(result))
    else:
        summaries.calc(result)
