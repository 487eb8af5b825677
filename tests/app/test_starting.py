import re
import shlex
import subprocess
import sys
from importlib.resources import files
from string import Formatter

from typer.testing import CliRunner

import exogen
from exogen.app.launcher import launcher
from exogen.authoring.plain_text import plain_text
from exogen.cli.app import app
from exogen.messages import catalogue
from exogen.publishing.subscripts import subscripted
from tests.app.visitor import visit


def test_the_first_line_holds_the_address_and_the_first_page_needs_no_engine(tmp_path):
    script = "import sys, exogen.app.server, exogen.cli.app; sys.exit('sympy' in sys.modules or 'numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
    command = [sys.executable, "-m", "exogen", "app", tmp_path, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            page = visit(re.search(rb"http://\S+", process.stdout.readline())[0].decode())
            assert "Essayer la démonstration" in page.text
            assert "exogen est fermé" in page.send("/quit").text
            assert process.wait(60) == 0
        finally:
            process.kill()


def test_the_shortcut_goes_on_the_desktop(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "Bureau").mkdir()
    (tmp_path / ".config").mkdir()
    (tmp_path / ".config" / "user-dirs.dirs").write_text('XDG_DESKTOP_DIR="$HOME/Bureau"\n', encoding="utf-8")
    assert CliRunner().invoke(app, ["app", "--shortcut"]).exit_code == 0
    assert exogen.shortcut(tmp_path / "Mes TP") == tmp_path / "Bureau" / "exogen.desktop"
    line = re.search("Exec=(.*)", (tmp_path / "Bureau" / "exogen.desktop").read_text(encoding="utf-8"))[1]
    assert shlex.split(line) == [sys.executable, "-P", "-m", "exogen", "app", str(tmp_path / "Mes TP")]


def test_each_system_has_its_launcher():
    name, text = launcher(["C:\\Users\\Hélène & Cie\\100%\\python.exe", "app"], "win32")
    assert name == "exogen.cmd"
    assert text.index("chcp 65001") < text.index('\r\n"C:\\Users\\Hélène & Cie\\100%%\\python.exe" "app"\r\n')
    assert launcher(["/a b/python", "app"], "darwin") == ("exogen.command", "#!/bin/sh\nexec '/a b/python' app\n")
    assert 'Exec="/a\\\\$b/100%%" "app"\n' in launcher(["/a$b/100%", "app"], "linux")[1]


def test_both_languages_have_every_word_that_a_page_uses():
    def fields(lang):
        return {
            key: {part[1] for part in Formatter().parse(text)} - {None} for key, text in catalogue("app", lang).items()
        }

    assert fields("fr") == fields("en")
    sources = [*(files("exogen.templates") / "app").iterdir(), *files("exogen.app").rglob("*.py")]
    text = "".join(source.read_text(encoding="utf-8") for source in sources)
    used = set(re.findall(r"""\bt\(["']([\w-]+)["'][,)]""", text))
    used |= {f"{key}-{end}" for key in re.findall(r'counted\("([\w-]+)"', text) for end in ("one", "many")}
    assert used - fields("fr").keys() == set()
    for lang in ("fr", "en"):
        letters = [text for key, text in catalogue("app", lang).items() if key.startswith("key-")]
        assert len(set(letters)) == len(letters)


def test_a_prompt_keeps_its_indices_and_powers():
    shown = subscripted(plain_text(r"$f_{i+1} - f_i < T^2 V_\mathrm{eq}^{-1}$, `try_function`", "en"))
    assert shown == "f<sub>i+1</sub> - f<sub>i</sub> &lt; T<sup>2</sup> V<sub>eq</sub><sup>-1</sup>, try_function"
