"""The commands and their options. Each calls its Python twin, then says what it wrote and what comes next."""

import re
from collections.abc import Callable
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

import exogen
from exogen.cli import summaries
from exogen.cli.console import progress, show_json, told
from exogen.cli.usage import Command, Group
from exogen.errors import ExogenError
from exogen.language import teacher_language
from exogen.notices import Notice


def _help(name: str) -> str:
    """As templates/notices/help.*.toml words it."""
    return told(Notice(f"help.{name}"))


def _typed(placeholder: str) -> str:
    """What to type, such as FILE or NAME=INPUT..., in the teacher's language."""
    return re.sub(r"[A-Z]{3,}", lambda word: _help(word[0]), placeholder)


def _command(name: str, **settings: Any) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return app.command(name, cls=Command, help=_help(name), context_settings=settings)


app = typer.Typer(
    cls=Group,
    help=_help("exogen"),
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


Folder = Annotated[Path, Argument(metavar=_typed("DIR"), help=_help("folder"))]
Lang = Annotated[str, Option(metavar="fr|en", help=_help("lang"))]
Convention = Annotated[str, Option(metavar=_typed("NAME"), help=_help("convention"))]
NoPdf = Annotated[bool, Option("--no-pdf", help=_help("no-pdf"))]
Json = Annotated[bool, Option("--json", help=_help("json"))]
OwnReadings = Annotated[bool, Option("--own-readings", help=_help("own-readings"))]
ChangeConvention = Annotated[bool, Option("--change-convention", help=_help("change-convention"))]


def _version(wanted: bool) -> None:
    if wanted:
        print(f"exogen {exogen.__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[bool, Option("--version", callback=_version, help=_help("version"))] = False,
) -> None:
    pass


@_command("app")
def application(
    folder: Annotated[Path | None, Argument(metavar=_typed("[FOLDER]"), help=_help("app-folder"))] = None,
    port: Annotated[int, Option(metavar="N", show_default=False, help=_help("app-port"))] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help=_help("app-no-browser"))] = False,
    shortcut: Annotated[bool, Option("--shortcut", help=_help("app-shortcut"))] = False,
) -> None:
    if shortcut:
        summaries.shortcut(exogen.shortcut(folder))
    else:
        exogen.serve(folder, port=port, browser=not no_browser, ready=summaries.app)


@_command("demo")
def demo(folder: Folder = Path("exogen-demo"), lang: Lang = "fr") -> None:
    summaries.demo(exogen.demo(folder, lang=lang, progress=progress))


@_command("list")
def list_(as_json: Json = False, lang: Lang = "fr") -> None:
    listed = exogen.catalogue(lang)
    if as_json:
        show_json([asdict(exercise) for exercise in listed])
    else:
        summaries.catalogue(listed)


@_command("init")
def init(
    folder: Folder,
    exercises: Annotated[str, Option(metavar="A,B,...", help=_help("init-exercises"))],
    roster: Annotated[Path | None, Option(metavar=_typed("FILE"), help=_help("init-roster"))] = None,
    count: Annotated[int | None, Option(metavar="N", help=_help("init-count"))] = None,
    lang: Lang = "fr",
    convention: Convention = "standard",
    secret: Annotated[str | None, Option(metavar=_typed("TEXT"), help=_help("init-secret"))] = None,
    title: Annotated[str | None, Option(metavar=_typed("TEXT"), help=_help("init-title"))] = None,
    own_readings: OwnReadings = False,
) -> None:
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
            own_readings=own_readings,
        )
    )


@_command("generate")
def generate(
    folder: Folder,
    no_pdf: NoPdf = False,
    shared: Annotated[bool, Option("--shared", help=_help("generate-shared"))] = False,
    web: Annotated[bool, Option("--web", help=_help("generate-web"))] = False,
    moodle: Annotated[bool, Option("--moodle", help=_help("generate-moodle"))] = False,
    worksheet: Annotated[Path | None, Option(metavar=_typed("FILE"), help=_help("generate-worksheet"))] = None,
    redraw: Annotated[bool, Option("--redraw", help=_help("generate-redraw"))] = False,
    change_convention: ChangeConvention = False,
) -> None:
    summaries.generate(
        exogen.generate(
            folder,
            pdf=not no_pdf,
            shared=shared,
            web=web,
            moodle=moodle,
            worksheet=worksheet,
            redraw=redraw,
            change_convention=change_convention,
            progress=progress,
        )
    )


@_command("grade")
def grade(
    folder: Folder,
    submissions: Annotated[
        list[Path] | None,
        Argument(metavar=_typed("SUBMISSION..."), help=_help("grade-submissions")),
    ] = None,
    run: Annotated[Run | None, Option(help=_help("grade-run"))] = None,
    trust: Annotated[bool, Option("--trust", help=_help("grade-trust"))] = False,
    times: Annotated[Path | None, Option(metavar=_typed("FILE"), help=_help("grade-times"))] = None,
    change_convention: ChangeConvention = False,
) -> None:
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


@_command("withdraw")
def withdraw(
    folder: Folder,
    names: Annotated[list[str] | None, Argument(metavar=_typed("NAME..."), help=_help("withdraw-names"))] = None,
    student: Annotated[str | None, Option(metavar="ID", help=_help("withdraw-student"))] = None,
    last: Annotated[bool, Option("--last", help=_help("withdraw-last"))] = False,
    times: Annotated[bool, Option("--times", help=_help("withdraw-times"))] = False,
) -> None:
    summaries.withdraw(exogen.withdraw(folder, names or [], student=student, last=last, times=times, progress=progress))


@_command("readings")
def readings(
    folder: Folder,
    student: Annotated[str, Argument(metavar="ID", help=_help("readings-student"))],
    name: Annotated[str | None, Argument(metavar=_typed("NAME"), help=_help("readings-name"))] = None,
    values: Annotated[str | None, Option(metavar=_typed("TEXT"), help=_help("readings-values"))] = None,
    simulated: Annotated[bool, Option("--simulated", help=_help("readings-simulated"))] = False,
) -> None:
    if simulated:
        summaries.readings(exogen.simulate_readings(folder, student, name, progress=progress))
    elif values is not None:
        summaries.readings(exogen.correct_reading(folder, student, name or "", values, progress=progress))
    else:
        summaries.readings(exogen.readings(folder, student))


@_command("history")
def history(folder: Folder) -> None:
    summaries.history(folder, exogen.history(folder))


@_command("undo")
def undo(
    folder: Folder,
    revision: Annotated[int | None, Argument(metavar="[N]", help=_help("undo-revision"))] = None,
) -> None:
    summaries.undo(exogen.undo(folder, revision, progress=progress))


@_command("keys")
def keys(
    folder: Folder,
    no_pdf: NoPdf = False,
    short: Annotated[bool, Option("--short", help=_help("keys-short"))] = False,
) -> None:
    summaries.keys(exogen.keys(folder, pdf=not no_pdf, short=short, progress=progress))


@_command("export")
def export(
    folder: Folder,
    to: Annotated[str, Option(metavar=_typed("PLATFORM"), help=_help("export-to"))],
    into: Annotated[Path | None, Option(metavar=_typed("FILE"), help=_help("export-into"))] = None,
    provisional: Annotated[bool, Option("--provisional", help=_help("export-provisional"))] = False,
    all_keys: Annotated[bool, Option("--all-keys", help=_help("export-all-keys"))] = False,
) -> None:
    summaries.export(
        exogen.export(folder, to=to.lower(), into=into, provisional=provisional, all_keys=all_keys, progress=progress)
    )


@_command("practice")
def practice(
    exercises: Annotated[list[str], Argument(metavar=_typed("EXERCISE..."), help=_help("check-exercises"))],
    out: Annotated[Path, Option(metavar=_typed("FILE.html"), help=_help("practice-out"))],
    count: Annotated[int, Option(metavar="N", help=_help("bank-count"))] = 20,
    lang: Annotated[str | None, Option(metavar="fr|en", help=_help("lang"))] = None,
    convention: Convention = "standard",
) -> None:
    done = exogen.practice(exercises, out=out, count=count, lang=lang, convention=convention, progress=progress)
    summaries.practice(done)


@_command("bank")
def bank(
    exercises: Annotated[list[str], Argument(metavar=_typed("EXERCISE..."), help=_help("check-exercises"))],
    out: Annotated[Path, Option(metavar=_typed("FILE.xml"), help=_help("bank-out"))],
    count: Annotated[int, Option(metavar="N", help=_help("bank-count"))] = 30,
    lang: Annotated[str | None, Option(metavar="fr|en", help=_help("lang"))] = None,
    convention: Convention = "standard",
) -> None:
    summaries.bank(exogen.bank(exercises, out=out, count=count, lang=lang, convention=convention, progress=progress))


@_command("check")
def check(
    exercises: Annotated[
        list[str] | None, Argument(metavar=_typed("[EXERCISE]..."), help=_help("check-exercises"))
    ] = None,
    draws: Annotated[int, Option(metavar="N", help=_help("check-draws"))] = 20,
) -> None:
    reports = exogen.check(exercises or [], draws=draws, progress=progress)
    summaries.check(reports)
    if not all(report.sound for report in reports):
        raise typer.Exit(1)


@_command("new")
def new(folder: Annotated[Path, Argument(metavar=_typed("FOLDER"), help=_help("new-folder"))]) -> None:
    summaries.new(exogen.new(folder))


@_command("preview")
def preview(
    exercise: Annotated[str, Argument(metavar=_typed("EXERCISE"), help=_help("preview-exercise"))],
    out: Annotated[Path | None, Option(metavar=_typed("DIR"), help=_help("preview-out"))] = None,
    lang: Annotated[str | None, Option(metavar="fr|en", help=_help("lang"))] = None,
    convention: Convention = "standard",
    seed: Annotated[int, Option(metavar="N", help=_help("preview-seed"))] = 1,
    own_readings: OwnReadings = False,
) -> None:
    done = exogen.preview(exercise, out=out, lang=lang, convention=convention, seed=seed, own_readings=own_readings)
    summaries.preview(exercise, done)


@_command("calc", ignore_unknown_options=True, help_option_names=["--help"])
def calc(
    formula: Annotated[str, Argument(metavar=_typed("FORMULA"), help=_help("calc-formula"))],
    inputs: Annotated[list[str], Argument(metavar=_typed("NAME=INPUT..."), help=_help("calc-inputs"))],
    unit: Annotated[str | None, Option("--unit", metavar=_typed("UNIT"), help=_help("calc-unit"))] = None,
    draws: Annotated[int, Option(metavar="N", help=_help("calc-draws"))] = 200_000,
    convention: Convention = "standard",
    lang: Annotated[str | None, Option(metavar="fr|en", help=_help("calc-lang"))] = None,
    as_json: Json = False,
) -> None:
    pairs = [text.partition("=") for text in inputs]
    named = {name.strip(): text for name, _, text in pairs}
    if odd := [name for name, sign, _ in pairs if not sign]:
        raise ExogenError.at(None, "commands.not-an-input", text=odd[0])
    if len(named) < len(pairs):
        raise ExogenError.at(None, "commands.input-twice")
    lang = lang or ("en" if as_json else teacher_language())  # scripts read the JSON
    result = exogen.calc(formula, named, unit=unit, draws=draws, convention=convention, lang=lang)
    if as_json:
        show_json(asdict(result))
    else:
        summaries.calc(result)
