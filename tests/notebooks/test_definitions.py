import pytest

from grader.grading.definitions import Definitions


def sources(*cells):
    return [definition.source for definition in Definitions(cells, ["f"]).written("f")]


@pytest.mark.parametrize(
    "cell",
    [
        'def f(x):\n    """It\'s "quoted".\ndef f(y): return 1"""\n    ...  # Your code here',
        "def f(x: dict[str, int] = {1: 2}) -> None:\r\n    pass\r\n",
        "def f(x):\n    raise NotImplementedError('later')",
        "def f(x): return None\nf = f(1)",
        "# def f(x): return 1",
        "def g(x):\n    f = 2 * x\n    return f",
        "g(\nf=1)",
        "def fg(x): return 1",
    ],
)
def test_not_written(cell):
    assert sources(cell) == []


@pytest.mark.parametrize(
    "source",
    [
        "def f(x): return x  # (",
        "def f(x):\n    return [x,\n1]",
        "def f(x):\n    return x + \\\n1",
        "def f(x):\n    '#'; passed = 1",
        "def f(x)\n    return x",
        "f = (lambda x:\n  x)",
    ],
)
def test_written(source):
    assert sources(f"g(1,\ndef g(): pass\n{source}\n\nprint(f(1))") == [source]


def test_docstring_left_open_is_no_stub():
    assert sources('def f(x):\n    """Open.\n    return x')


@pytest.mark.parametrize(
    "piece",
    ["#", "# ", " ", "\n", "(", '"', "'\\", '"""', "def f(", "pass ", "f:", "f=(", ".", "import(", "for ", ";a"],
)
def test_long_repeats_are_read_to_their_end(piece):
    """Each of these would take hours if a pattern could go back over it."""
    cell = "def f(x):\n    " + piece * (150_000 // len(piece)) + "\n    return x"
    assert sources(cell)
    assert sources(piece * (150_000 // len(piece)), "f = lambda: 1")[-1] == "f = lambda: 1"


def test_function_is_found_among_megabytes_of_other_cells():
    cells = [*["a=1\n" * 50_000] * 200, "def f(x): ...\n" * 1_000_000, "def f(x): return x"]
    found = Definitions(cells, ["f"])
    assert [definition.source for definition in found.written("f")] == ["def f(x): return x"]
    assert found.without_stubs(["f"])[-2].startswith("def _(x): ...\ndef _(x)")
