"""One six-question assignment, set up and answered for exogen and for nbgrader alike."""

import contextlib
import io
import json
import re

import nbformat
import numpy as np
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

# What a student computes for the exercise that `exogen new` writes, then what they answer.
STEPS = {
    "u-mass": ("u_m = 0.2 / np.sqrt(3)", "u_m", 'f"{u_m:#.2g} g"'),
    "edge": ("a_m, u_a = a.mean(), a.std(ddof=1) / np.sqrt(a.size)", "u_a", "written(a_m, u_a, 'mm')"),
    "formula": ("relative = np.hypot(u_m / m, 3 * u_a / a_m)", "relative", '"rho*sqrt((u(m)/m)^2 + (3*u(a)/a)^2)"'),
    "density": ("rho = 1000 * m / a_m**3; u_rho = rho * relative", "u_rho", "written(rho, u_rho, 'g/cm^3')"),
    "z": ("z = abs(rho - rho_Al) / u_rho", "z", 'f"{z:.1e}"'),
    "aluminium": ("agrees = z < 2", "agrees", '"oui" if agrees else "non"'),
}
WRITTEN = """def written(x, u, unit):
    places = 1 - int(f"{u:.1e}".split("e")[1])
    return f"({x:.{places}f} ± {u:.{places}f}) {unit}"
"""
COPIERS = 50  # one student in so many hands in a classmate's numbers


def answer_handouts(handouts, submitted):
    """Computed answers with their saved outputs, as Jupyter leaves them."""
    submitted.mkdir()
    data = ""
    for rank, file in enumerate(sorted(handouts.glob("s*.ipynb"))):
        notebook, names = json.loads(file.read_text(encoding="utf-8")), {}
        for cell in notebook["cells"]:
            if cell["cell_type"] != "code":
                continue
            source = "".join(cell["source"])
            if asked := re.fullmatch(r'answer\("(cube\.(.*))", ""\)', source):
                step, _, text = STEPS[asked[2]]
                source = f'{step}\nanswer("{asked[1]}", {text})'
            elif "SHEET" in source:
                source += f"\n\n\n{WRITTEN}"
            else:
                source = data = data if rank % COPIERS == COPIERS - 1 else source
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(source, names)
            cell["source"] = source
            if printed.getvalue():
                cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": printed.getvalue()}]
        (submitted / file.name).write_text(json.dumps(notebook), encoding="utf-8")


def write_nbgrader_source(course):
    """The same questions, each with a hidden test. Unlike exogen's, this notebook does not import Matplotlib."""
    data = "import numpy as np\nm, rho_Al = 28.7, 2.70\na = np.array([22.0, 21.9, 22.2, 21.8, 22.1, 22.0, 21.9, 22.1])"
    cells, names = [new_markdown_cell("# The density of a cube"), new_code_cell(data)], {"np": np}
    exec(data, names)
    for question, (step, name, _) in STEPS.items():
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


def answer_nbgrader_release(course, students):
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
