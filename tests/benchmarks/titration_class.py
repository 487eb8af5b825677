"""Simulated students who answer `acid-base-titration` in NumPy, with nothing from exogen."""

import argparse
import contextlib
import io
import json
import re
from pathlib import Path

import numpy as np

EXERCISE = "acid-base-titration"
# In a class with faults:
COPIERS = 50  # one student in so many hands in a classmate's numbers
CARELESS = 10  # and one in so many forgets to divide by √n, then goes on from there

# By question: what a student computes, then what they answer.
STEPS = {
    "formula": ("", '"V_th*sqrt((u(V_1)/V_1)^2 + (u(c_1)/c_1)^2 + (u(c_2)/c_2)^2)"'),
    "expected": ("V_th = V_1 * c_1 / c_2\nu_th = V_th * np.sqrt(0.003**2 + 2 * 0.01**2)", "written(V_th, u_th)"),
    "s-colour": ("s_col = V_col.std(ddof=1)", 'f"{s_col:#.2g} mL"'),
    "s-ph": ("s_pH = V_pH.std(ddof=1)", 'f"{s_pH:#.2g} mL"'),
    "better": ("", '"colorimétrie" if s_col < s_pH else "pH-métrie"'),
    "colour": ("u_col = s_col / np.sqrt(V_col.size)", "written(V_col.mean(), u_col)"),
    "measured": ("u_pH = s_pH / np.sqrt(V_pH.size)", "written(V_pH.mean(), u_pH)"),
    "z-colour": ("z_col = abs(V_col.mean() - V_th) / np.hypot(u_col, u_th)", 'f"{z_col:#.2g}"'),
    "colour-agrees": ("", '"oui" if z_col < 2 else "non"'),
    "z-ph": ("z_pH = abs(V_pH.mean() - V_th) / np.hypot(u_pH, u_th)", 'f"{z_pH:#.2g}"'),
    "ph-agrees": ("", '"oui" if z_pH < 2 else "non"'),
}
WRITTEN = """def written(x, u):
    places = 1 - int(f"{u:.1e}".split("e")[1])
    return f"({x:.{places}f} ± {u:.{places}f}) mL"
"""


def answer_handouts(handouts, submitted, faults):
    """Computed answers with their saved outputs, as Jupyter leaves them."""
    submitted.mkdir()
    data = {}
    for rank, file in enumerate(sorted(handouts.glob("s*.ipynb")), 1):
        notebook, names, readings = json.loads(file.read_text(encoding="utf-8")), {}, _bench_readings(rank)
        for place, cell in enumerate(notebook["cells"]):
            if cell["cell_type"] != "code":
                continue
            source = "".join(cell["source"])
            if asked := re.fullmatch(rf'answer\("({EXERCISE}\.(.*))", ""\)', source):
                step, text = STEPS[asked[2]]
                step = step.replace(" / np.sqrt(V_col.size)", "") if faults and rank % CARELESS == 3 else step
                source = f'{step}\nanswer("{asked[1]}", {text})'.lstrip()
            elif "SHEET" in source:
                source += f"\n\n\n{WRITTEN}"
            else:
                for name, value in readings.items():
                    source = re.sub(rf'(reading\("{EXERCISE}\.{name}", )(None|\[\])', rf"\g<1>{value}", source)
                source = data[place] = data[place] if faults and rank % COPIERS == 0 else source
            with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()):
                exec(source, names)
            cell["source"] = source
            if printed.getvalue():
                cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": printed.getvalue()}]
        (submitted / file.name).write_text(json.dumps(notebook), encoding="utf-8")


def _bench_readings(rank):
    """What a student types in a notebook that asks for their own readings."""
    rng = np.random.default_rng(rank)
    volume = rng.uniform(10, 20)
    return {
        "V_1": "50.0",
        "c_1": f"{volume / 500:.4f}",
        "c_2": "0.100",
        "V_col": str(rng.normal(volume + 0.1, 0.2, 10).round(1).tolist()),
        "V_pH": str(rng.normal(volume, 0.12, 10).round(1).tolist()),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("handouts", type=Path)
    parser.add_argument("submitted", type=Path)
    parser.add_argument("--faults", action="store_true")
    answer_handouts(**vars(parser.parse_args()))
