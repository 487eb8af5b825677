"""Each guard of a shared computer. Every request goes to the server that the test has started."""

import io
import re
import socket
import webbrowser
from urllib.parse import urljoin, urlsplit

import pytest
from werkzeug.datastructures import FileStorage

import exogen
from exogen.app import server, site
from exogen.app.pages import work
from exogen.app.uploads import LARGEST_FORM, safe_name, safe_parts
from grader.grading import mark_class
from tests.app.visitor import request, visit
from tests.classroom.teacher import MODEL, TEXT, filled

MARKUP = "<img src=x onerror=alert(1)>"


def upload(name, content):
    return FileStorage(io.BytesIO(content.encode()), name, "work")


def test_it_listens_on_loopback_only():
    with server._listen(0) as listener:
        assert (listener.family, listener.getsockname()[0]) == (socket.AF_INET, "127.0.0.1")


def test_a_port_in_use_is_named(app):
    with pytest.raises(exogen.ExogenError, match=r"Port \d+ cannot be used"):
        exogen.serve(app.office.first.folder, port=urlsplit(app.address).port, browser=False)


def test_no_address_answers_without_the_token(app):
    root, token, _ = re.fullmatch(r"(http://[^/]+)/([^/]+)/(.*)", app.address).groups()
    assert len(token) >= 32
    for method, rule, _ in site.ROUTES:
        path = re.sub(r"<any\((\w+)[^>]*>", r"\1", rule).replace("<place>", app.office.first.id)
        fields = {"form_token": app.gate.form_token} if method == "POST" else None
        for start in ("", "/", f"/{token[:-1]}", f"/{token}x", "/%C3%A9"):
            page = request(root + start + re.sub(r"<[^>]*>", "1", path), fields)
            assert (page.status, token in page.source) == (403, False)


def test_the_browser_is_started_on_an_address_that_works_once(teacher, monkeypatch):
    printed, seen = [], []

    def browse(address):
        try:
            seen.extend([address, visit(address).status, request(address).status])
        finally:
            visit(printed[0]).send("/quit")

    monkeypatch.setattr(webbrowser, "open", browse)
    exogen.serve(teacher.folder, ready=printed.append)
    assert printed[0].split("/")[3] not in seen[0]
    assert seen[1:] == [200, 403]


def test_another_host_or_origin_is_refused(app):
    home, port = app.gate.address, urlsplit(app.address).port
    assert request(home, Host=f"localhost:{port}", Origin=f"http://localhost:{port}").status == 200
    for host in (f"elsewhere.invalid:{port}", f"127.0.0.1.invalid:{port}", "127.0.0.1", ""):
        assert request(home, Host=host).status == 403
    action, fields = visit(app.address + "review").form("/review")
    for origin in ("http://elsewhere.invalid", "null", f"http://127.0.0.1:{port + 1}"):
        assert request(f"http://127.0.0.1:{port}{action}", fields | {"action": "full"}, Origin=origin).status == 403
    assert exogen.history(app.office.first.folder) == []


def test_a_forged_form_is_refused(app):
    page = visit(app.address + "review")
    assert [page.send("/review", action="full", form_token=token).status for token in (None, "", "é")] == [403] * 3
    assert exogen.history(app.office.first.folder) == []
    assert page.send("/review", action="full").status == 200


def test_a_form_leads_back_only_to_our_pages(app):
    for back in ("//elsewhere.invalid/", "http://elsewhere.invalid/"):
        page = request(app.gate.address + "preferences", {"form_token": app.gate.form_token, "back": back})
        assert page.headers["Location"] == urlsplit(app.gate.address).path


def test_only_the_hand_outs_and_what_goes_back_are_served(app, teacher):
    (teacher.folder / "handouts" / "link.ipynb").symlink_to(teacher.write("outside.txt", "outside"))
    assert visit(app.address + "files/handouts/zoe.ipynb").source == teacher.handout("zoe")
    for path in (
        "handouts/link.ipynb",
        "handouts/../private/assignment.json",
        "handouts/..%2Fprivate%2Fassignment.json",
        "handouts/..%5Cprivate%5Cassignment.json",
        "handouts/..%2F..%2Foutside.txt",
        "private/assignment.json",
    ):
        assert visit(f"{app.address}files/{path}").status == 404
    assert visit(app.gate.address + "a/00000000/review").status == 404
    assert visit(app.gate.address + "catalogue/..").status == 404


def test_a_page_among_the_files_is_only_downloaded(app, teacher):
    teacher.write("devoir/handouts/zoe.html", MARKUP)
    assert visit(app.address + "files/handouts/zoe.html").headers["Content-Disposition"].startswith("attachment")


def test_uploads_are_limited(app, teacher, monkeypatch):
    before = (teacher.folder / "private" / "submissions.json").read_bytes()
    refused = visit(app.gate.address + "new").send("/new", roster=upload("classe.csv", "a" * LARGEST_FORM))
    assert (refused.status, "dépasse 20 Mo" in refused.text) == (413, True)
    monkeypatch.setattr(site, "LARGEST_UPLOAD", 2**20)
    assert visit(app.address + "work").send("/work", work=upload("gros.zip", "a" * 2**20)).status == 413
    assert (teacher.folder / "private" / "submissions.json").read_bytes() == before


def test_the_number_of_files_is_limited(teacher, monkeypatch):
    monkeypatch.setattr(site, "MOST_FILES", 5)
    with server.running(teacher.folder) as app:
        page = visit(app.address + "work")
        assert page.send("/work", work=[upload(f"{rank}.ipynb", "{}") for rank in range(6)]).status == 413


def test_what_reaches_the_disk_is_limited_even_without_the_token(tmp_path, monkeypatch):
    monkeypatch.setattr(server, "LARGEST_UPLOAD", 1000)
    with server.running(tmp_path) as app:
        assert request(urljoin(app.address, "/"), {"text": "a" * 1000}).status == 413


def test_a_title_is_no_path(app, teacher):
    app.office.home = teacher.home / "mine"
    teacher.write("mine/exercises/plank/model.py", MODEL)
    teacher.write("mine/exercises/plank/fr.md", TEXT)
    visit(app.gate.address + "new").send("/new", action="create", count="1", exercise="plank", title="../TP 1/2")
    assert [file.parent.name for file in app.office.home.glob("*/assignment.toml")] == ["-TP 1-2"]


def test_an_upload_stays_in_its_folder(app, teacher):
    outside = teacher.home / "outside.ipynb"
    page = visit(app.address + "work").send("/work", work=[upload(f"{up}{outside}", "{}") for up in ("", "../" * 9)])
    visit(app.gate.address + "new").send("/new", roster=upload(str(outside), "Zoé Rue"))
    assert (page.status, outside.exists()) == (200, False)


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("../../a.ipynb", ["a.ipynb"]),
        ("C:\\Windows\\a.ipynb", ["C_", "Windows", "a.ipynb"]),
        ("Zoé Rue_541_assignsubmission_file/TP (1).ipynb", ["Zoé Rue_541_assignsubmission_file", "TP (1).ipynb"]),
        ("NUL.ipynb", ["_NUL.ipynb"]),
        ("a.ipynb:flux. ", ["a.ipynb_flux"]),
        (".. /..", ["_"]),
    ],
)
def test_names_that_windows_would_misread(name, parts):
    assert safe_parts(name) == parts


def test_a_long_name_keeps_its_extension():
    assert len(name := safe_name("é" * 300 + ".ipynb")) < 100
    assert name.endswith(".ipynb")


def test_an_exercise_is_never_taken_from_a_form(app, teacher):
    teacher.write("plank/model.py", f"open({str(teacher.home / 'ran')!r}, 'w')")
    page = visit(app.gate.address + "new").send(
        "/new", action="create", count="2", exercise=str(teacher.home / "plank")
    )
    practice = visit(app.gate.address + "practice").send("/practice", kind="page", exercise=str(teacher.home / "plank"))
    assert (page.status, practice.status, (teacher.home / "ran").exists()) == (422, 422, False)


def test_peoples_words_stay_text(app, teacher):
    teacher.set('title = "', f'title = "{MARKUP}')
    teacher.edit("students.csv", "Zoé Rue", f"Zoé {MARKUP}")
    teacher.edit("exercises/plank/fr.md", "Donner la longueur.", "Donner `<img src=x>`.")
    printed = f'"outputs": [{{"output_type": "stream", "name": "stdout", "text": "{MARKUP}"}}]'
    notebook = teacher.notebook("zoe", why=MARKUP, spread=MARKUP).replace('"outputs": []', printed)
    teacher.grade(teacher.write("zoe.ipynb", notebook), teacher.zip("in.zip", {f"{MARKUP}.ipynb": "{}"}))
    page = visit(app.address + "review")
    pages = [page, page.send("/review", comment=MARKUP), page.follow("/students/"), visit(app.gate.address)]
    pages += [
        visit(app.address + name)
        for name in ("settings", "handouts", "teams", "checks", "students", "history", "report.html")
    ]
    for page in pages:
        assert "&lt;img src=x" in page.source, page.address
        assert "<img src=x" not in page.source, page.address


def test_a_page_can_run_no_script_but_ours_and_load_nothing_from_elsewhere(app):
    headers = visit(app.address + "review").headers
    rules = dict(rule.split(" ", 1) for rule in headers["Content-Security-Policy"].split("; "))
    assert (rules["default-src"], rules["script-src"], rules["frame-ancestors"]) == ("'none'", "'self'", "'none'")
    assert set(" ".join(rules.values()).split()) == {"'none'", "'self'", "data:"}
    assert (headers["Referrer-Policy"], headers["Cache-Control"]) == ("same-origin", "no-store")
    assert headers["X-Content-Type-Options"] == "nosniff"
    report = visit(app.address + "report.html").headers["Content-Security-Policy"]
    assert report.startswith("sandbox allow-scripts allow-modals; default-src 'none'")


def test_unconfined_code_runs_only_if_the_box_is_ticked(app, teacher, monkeypatch):
    for module in (mark_class, work):
        monkeypatch.setattr(module, "confinement_problem", lambda: "Windows")
    monkeypatch.setattr(work, "_is_confined", work._is_confined.__wrapped__)
    trusted = []
    monkeypatch.setattr(mark_class, "run_jobs", lambda *_, trust, hidden: trusted.append(trust) or 1 / 0)
    computed = filled(teacher.handout("noe"), {"plank.spread": "CODE"}).replace("'CODE'", "str(L.std())")
    page = visit(app.address + "work").send("/work", work=upload("noe.ipynb", computed))
    assert "sans protection" in page.text
    assert "--trust" not in page.text
    page = page.send("/again")
    assert trusted == []
    page.send("/again", trust="yes")
    assert trusted == [True]
