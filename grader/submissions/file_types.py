"""What a file is. Its content says more than its name, which students change."""

import re
from collections.abc import Sequence
from typing import Literal

from exogen.files import decode
from exogen.messages import Explained
from exogen.publishing.web_worksheet import MARK

Kind = Literal["notebook", "script", "markdown", "web", "zip", "table"]

_SYSTEM_FOLDERS = {"__MACOSX", "__pycache__", ".git", ".vscode", ".idea", ".Trashes", ".Spotlight-V100"}
_BACKUP_FOLDERS = {".ipynb_checkpoints", ".virtual_documents"}
_SYSTEM_FILES = {".ds_store", "thumbs.db", "desktop.ini", ".directory"}
# macOS's attributes, then Office's and LibreOffice's locks.
_SYSTEM_PREFIXES = ("._", "~$", ".~lock.")

_TABLES = {"csv", "tsv", "xlsx", "xlsm", "xls", "ods"}
_BY_EXTENSION = {
    **dict.fromkeys(("doc", "docx", "odt", "rtf", "pages", "ppt", "pptx", "odp"), "document"),
    **dict.fromkeys(("png", "jpg", "jpeg", "gif", "heic", "svg", "webp", "bmp"), "image"),
    **dict.fromkeys(("rar", "7z", "tar", "gz", "tgz", "bz2", "xz"), "other_archive"),
    **dict.fromkeys(("url", "lnk", "webloc", "gdoc"), "shortcut"),
    **dict.fromkeys(("html", "htm", "mhtml", "mht", "webarchive"), "html"),
    "pdf": "pdf",
    "py": "script",
}
_MARKDOWN = {"md", "markdown", "rmd", "qmd"}
# What tells a student's work from any other text: a call, the sheet's code, or a question's number.
_WORK = re.compile(r"answer ?\(|^SHEET ?=|\b(?i:Q|Question) ?\d+\.\d", re.MULTILINE)
_CALL = re.compile(r"^answer ?\(", re.MULTILINE)
_PADDING = b" \t\r\n\0\xef\xbb\xbf\xff\xfe"
_HTML = re.compile(rb"<(?:!doctype html|html|head|meta|!--)", re.IGNORECASE)
_WEB_FILE = re.compile(rf'"kind"\s*:\s*"{MARK}"'.encode())
# An Android phone saves a page as a mail, where = is written =3D.
_WEB_PAGE = re.compile(rf'<meta name=(?:3D)?"{MARK}"'.encode())
_ZIPS = (b"PK\x03\x04", b"PK\x05\x06")


def extension(name: str) -> str:
    return name.rpartition(".")[2].lower() if "." in name else ""


def clutter(parts: Sequence[str]) -> Explained | None:
    """Why the file needs no reading, if a program left it there by itself."""
    if not _BACKUP_FOLDERS.isdisjoint(parts):
        return Explained("submissions.checkpoint")
    name = parts[-1]
    if not _SYSTEM_FOLDERS.isdisjoint(parts) or name.lower() in _SYSTEM_FILES or name.startswith(_SYSTEM_PREFIXES):
        return Explained("submissions.system")
    return None


def is_zip(name: str, start: bytes) -> bool:
    """Office's files are zips too, but not of notebooks."""
    suffix = extension(name)
    return start.startswith(_ZIPS) and suffix not in _TABLES and _BY_EXTENSION.get(suffix) != "document"


def kind_of(name: str, data: bytes) -> Kind:
    """Raises, with what the file is, for one that cannot hold answers."""
    if is_zip(name, data):
        return "zip"
    start, suffix = data[:4096].lstrip(_PADDING), extension(name)
    if not start and not data.strip(_PADDING):
        raise Explained("submissions.empty")
    if _WEB_FILE.search(start.replace(b"\0", b"")) or (start.startswith(b"{") and _WEB_FILE.search(data)):
        return "web"
    if _WEB_PAGE.search(start):
        raise Explained("submissions.web_page")
    if start.startswith(b"{") and not start.startswith(b"{\\rtf"):
        return "notebook"
    if start.startswith(b"%PDF"):
        raise Explained("submissions.pdf")
    if suffix in _MARKDOWN and _WORK.search(decode(data)):
        return "markdown"
    if _HTML.match(start):
        raise Explained("submissions.html")
    if suffix == "py" and _WORK.search(decode(data)):
        return "script"
    if suffix in _BY_EXTENSION:
        raise Explained(f"submissions.{_BY_EXTENSION[suffix]}")
    if suffix == "zip":
        raise Explained("submissions.zip_corrupt")
    if suffix not in _TABLES and _CALL.search(text := decode(data)):
        return "markdown" if "\n```" in text else "script"
    if ".ipynb" in name.lower():
        raise Explained("submissions.corrupt")
    if suffix in _TABLES or suffix == "txt":
        return "table"
    raise Explained("submissions.not_notebook")
