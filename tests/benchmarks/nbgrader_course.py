"""A six-question notebook for nbgrader, and its class."""

import nbformat
import numpy as np
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

# By question: what a student computes, and the name that the hidden test reads.
STEPS = {
    "u-mass": ("u_m = 0.2 / np.sqrt(3)", "u_m"),
    "edge": ("a_m, u_a = a.mean(), a.std(ddof=1) / np.sqrt(a.size)", "u_a"),
    "formula": ("relative = np.hypot(u_m / m, 3 * u_a / a_m)", "relative"),
    "density": ("rho = 1000 * m / a_m**3; u_rho = rho * relative", "u_rho"),
    "z": ("z = abs(rho - rho_Al) / u_rho", "z"),
    "aluminium": ("agrees = z < 2", "agrees"),
}


def write_source(course):
    """Each question has a hidden test. Unlike exogen's, this notebook does not import Matplotlib."""
    data = "import numpy as np\nm, rho_Al = 28.7, 2.70\na = np.array([22.0, 21.9, 22.2, 21.8, 22.1, 22.0, 21.9, 22.1])"
    cells, names = [new_markdown_cell("# The density of a cube"), new_code_cell(data)], {"np": np}
    exec(data, names)
    for question, (step, name) in STEPS.items():
        exec(step, names)
        test = (
            f"### BEGIN HIDDEN TESTS\nassert np.isclose({name}, {float(names[name])}, rtol=0.05)\n### END HIDDEN TESTS"
        )
        cells += [
            new_markdown_cell(f"Question {question}"),
            _graded(f"### BEGIN SOLUTION\n{step}\n### END SOLUTION", question, solution=True),
            _graded(test, f"{question}-test", grade=True, locked=True, points=1),
        ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    (course / "source" / "cube").mkdir(parents=True)
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), course / "source/cube/cube.ipynb")
    (course / "nbgrader_config.py").write_text('c.CourseDirectory.course_id = "lab"\n', encoding="utf-8")


def answer_release(course, students):
    notebook = nbformat.read(course / "release/cube/cube.ipynb", 4)
    for cell in notebook.cells:
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = STEPS[cell.metadata.nbgrader.grade_id][0]
    for rank in range(students):
        folder = course / "submitted" / f"s{rank:04}" / "cube"
        folder.mkdir(parents=True)
        nbformat.write(notebook, folder / "cube.ipynb")


def _graded(source, name, **roles):
    defaults = {"grade": False, "solution": False, "locked": False, "task": False, "schema_version": 3}
    return new_code_cell(source, metadata={"nbgrader": defaults | roles | {"grade_id": name}})
