"""Cells behave as in Jupyter, and answers are caught however they are given."""

import re
import subprocess
import sys

import nbclient
import nbformat
import pytest

from grader.running import Answered, Failure, Job

FIRST = 'SHEET = "K7M-4QXP"\ndef answer(question, text): print(f"[{question}]", " ".join(str(text).split()))'

LIKE_JUPYTER = [
    FIRST,
    "%matplotlib inline\nimport numpy as np\nimport matplotlib.pyplot as plt",
    "V = np.array([9.6, 10.3, 9.9])\nm, u = V.mean(), V.std(ddof=1) / 3**0.5",
    'answer("mean", f"{m:.3f} ± {u:.3f} mL")',
    'x = [1]\nanswer("moment", x)\nx.append(2)',
    'answer("before", 1)\ny = 1\n1 / 0\ny = 2\nanswer("after", 2)',
    'answer("state", y)',
    'answer("syntax", 1)\nif',
    "6 * 7",
    'answer("underscore", _)',
    'plt.plot(V)\nplt.show()\nanswer("shown", plt.get_fignums())',
    "plt.figure(); plt.plot(V);",
    'answer("closed", plt.get_fignums())',
    'plt.plot(V); plt.title("$V_1$"); plt.savefig("a.png")\nanswer("saved", plt.imread("a.png").ndim)',
    'from IPython.display import Markdown\ndisplay(Markdown("*a*"), V)\nanswer("display", 1)',
    '%%time\nanswer("timed", 1)',
    '%timeit -n1 -r1 V.sum()\n%precision 3\n%config InlineBackend.figure_format = "svg"\nanswer("magic", 1)',
    '%load_ext autoreload\n%autoreload 2\nanswer("extension", 1)',
    'np.mean?\nhelp(len)\nanswer("help", 1)',
    "%%writefile mine.py\ndef double(x):\n    return 2 * x",
    'import mine\nanswer("module", mine.double(2))',
    'np.savetxt("v.txt", V)\nanswer("file", np.loadtxt("v.txt"))',
    'import asyncio\nawait asyncio.sleep(0)\nanswer("await", __name__)',
    'answer("input", input("?"))',
    "import sys\nz = 3\nsys.exit()\nz = 4",
    'answer("exit", z)',
    'np.random.seed(1)\nanswer("seeded", (np.random.rand(), np.random.default_rng(2).normal()))',
    'import random\nrandom.seed(3)\nanswer("random", random.random())',
    'from scipy.special import stdtrit\nanswer("scipy", stdtrit(9, 0.975))',
    "from concurrent.futures import ThreadPoolExecutor",
    "answer('thread', ThreadPoolExecutor().submit(abs, -1).result())",
    'answer("deep", ' + "+".join(["1"] * 600) + ")",
    '%pylab inline\nanswer("pylab", sqrt(4))',
]


def test_same_answers_and_errors_as_a_real_kernel(run, tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in LIKE_JUPYTER])
    nbclient.NotebookClient(
        notebook, allow_errors=True, coalesce_streams=True, resources={"metadata": {"path": tmp_path}}
    ).execute()
    outputs = [(index, output) for index, cell in enumerate(notebook.cells) for output in cell.outputs]
    echoes = [
        (index, *echo)
        for index, output in outputs
        for echo in re.findall(r"^\[(\w+)\] (.*)$", output.get("text", ""), re.MULTILINE)
    ]
    assert len(echoes) == 23

    for confined in (True, False):
        (outcome,) = run(LIKE_JUPYTER, confined=confined)
        assert [(a.cell, a.question, " ".join(a.text.split())) for a in outcome.answers] == echoes
        assert set(outcome.failures) == {index for index, output in outputs if output.output_type == "error"}


WAYS = {
    "first cell deleted": (['answer("q", 1)'], "1"),
    "name reused": ([FIRST, "answer = 3", 'answer("q", answer + 1)'], "4"),
    "name deleted": ([FIRST, "del answer", 'answer("q", 1)'], "1"),
    "namespace reset": ([FIRST, "%reset -f", 'answer("q", 1)'], "1"),
    "keywords": ([FIRST, "answer = 0", 'answer(text="a  b", question="q")'], "a  b"),
    "helper": ([FIRST, 'def give(x):\n    answer("q", x)', "answer = 0", "give(2)"], "2"),
    "method": ([FIRST, 'class A:\n    def give(self): answer("q", 1)\nA().give()'], "1"),
    "alias": ([FIRST, 'say = answer\nsay("q", 1)'], "1"),
    "map": ([FIRST, 'list(map(answer, ["q"], [1]))'], "1"),
    "captured": ([FIRST, '%%capture\nanswer("q", 1)'], "1"),
    "decimal comma": ([FIRST, 'answer("q", 9,94)'], "9,94"),
    "own function": (["def answer(x): return 2 * x", 'answer("q", answer(4))'], "8"),
    "printed echo": ([FIRST, 'answer("q", 1)\nprint("[q] 2")'], "1"),
    "lone surrogate": (['answer("q", "µ\\ud800")'], "µ?"),
    "pip": (
        ['!pip install pint\n%pip install pint\n%conda install pint\nx = !pip list\nanswer("q", x)'],
        "[]",
    ),
    "window": (['import matplotlib\nmatplotlib.use("TkAgg")\n%matplotlib qt\nanswer("q", 1)'], "1"),
    "cd": (['%cd .\nanswer("q", 1)'], "1"),
    "stdout closed": (["import sys\nsys.stdout.close()", 'answer("q", 1)'], "1"),
}
ERRORS = {
    "deepest line": (
        ["import statistics\ndef f(x):\n    return statistics.mean(x)", "\n\nf([])"],
        Failure(
            "error",
            "StatisticsError: mean requires at least one data point",
            0,
            3,
            "return statistics.mean(x)",
        ),
    ),
    "blank lines": (
        ["\n \nx = 1\nx.y"],
        Failure("error", "AttributeError: 'int' object has no attribute 'y'", 0, 4, "x.y"),
    ),
    "syntax": (["x = 1\nx = = 2"], Failure("error", "SyntaxError: invalid syntax", 0, 2, "x = = 2")),
    "input": (["input()"], Failure("error", "EOFError: EOF when reading a line", 0, 1, "input()")),
    "long": (
        ["assert 0, 'x' * 9999"],
        Failure("error", "AssertionError: " + "x" * 484, 0, 1, "assert 0, 'x' * 9999"),
    ),
    "exit": (["exit()"], Failure("exit", "SystemExit", 0, 1, "exit()")),
}


@pytest.fixture(scope="module")
def outcomes(run):
    cases = WAYS | ERRORS
    return dict(zip(cases, run(*(cells for cells, _ in cases.values())), strict=True))


@pytest.mark.parametrize("way", WAYS)
def test_answer_counts(outcomes, way):
    cells, text = WAYS[way]
    assert outcomes[way].answers == (Answered(len(cells) - 1, "q", text),)
    assert not outcomes[way].failures


@pytest.mark.parametrize("error", ERRORS)
def test_error_is_traced_to_the_students_line(outcomes, error):
    cells, failure = ERRORS[error]
    assert outcomes[error].failures == {len(cells) - 1: failure}


CHANCES = (
    "random.random()",
    "random.Random().random()",
    "random.seed() or random.random()",
    "np.random.normal()",
    "np.random.seed() or np.random.rand()",
    "np.random.RandomState().rand()",
    "np.random.default_rng().random()",
    "np.random.default_rng(None).random()",
    "np.random.Generator(np.random.PCG64()).random()",
)
HASHED = 'hash("a")'


def test_unseeded_numbers_depend_on_the_jobs_seed_alone(run):
    cells = ("import random, numpy as np", *(f'answer("q", {draw})' for draw in (*CHANCES, HASHED)))
    first, other_seed, second = run(Job(cells, seed=1), Job(cells, seed=-(2**70)), Job(cells, seed=1))
    assert [first] == [second] == run(Job(cells, seed=1), confined=False)
    assert len({answer.text for answer in first.answers + other_seed.answers}) == 2 * len(CHANCES) + 1


def test_plain_python_gives_other_numbers_each_time(monkeypatch):
    monkeypatch.delenv("PYTHONHASHSEED", raising=False)
    command = [sys.executable, "-c", f"import random, numpy as np; print({', '.join(CHANCES)}, {HASHED})"]
    first, second = (subprocess.check_output(command).split() for _ in range(2))
    assert not set(first) & set(second)
