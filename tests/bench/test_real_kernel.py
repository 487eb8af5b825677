"""Published readings, typed in a bench notebook and worked out with NumPy alone, in Jupyter."""

import json

import nbformat
from nbclient import NotebookClient

from tests.bench.room import Room, statuses, warnings

# Michelson's first twenty measurements of 1879, less 299 000 km/s (Stigler, Annals of Statistics 5, 1977, table 6).
MICHELSON = "850, 740, 900, 1070, 930, 850, 950, 980, 980, 880, 1000, 980, 930, 650, 760, 810, 1000, 1000, 960, 960"
# GUM, table H.6.
THERMOMETER = "21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511"
CORRECTIONS = "-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160"

WORK = """
s = c.std(ddof=1)
u = s / np.sqrt(len(c))
z = abs(c.mean() - c_ref) / u
(slope, intercept), covariance = np.polyfit(t - t_0, b, 1, cov=True)
u_slope, u_intercept = np.sqrt(np.diag(covariance))
"""
ANSWERS = {
    "s": 'f"{s:.0f} km/s"',
    "speed": 'f"({c.mean():.0f} ± {u:.0f}) km/s"',
    "z": 'f"{z:.1f}"',
    "agrees": "f\"{'yes' if z < 2 else 'no'}\"",
    "intercept": 'f"({intercept:.4f} ± {u_intercept:.4f}) K"',
    "slope": 'f"{slope:.5f} ± {u_slope:.5f}"',
}


def test_published_readings_get_full_marks(tmp_path):
    room = Room(tmp_path, "published", count=1)
    readings = {"c": f"299_000 + np.array([{MICHELSON}])", "t": f"[{THERMOMETER}]", "b": (f"[{CORRECTIONS}]", "°C")}
    notebook = room.filled(room.ids[0], readings, ANSWERS)
    next(cell for cell in notebook["cells"] if 'reading("published.c"' in cell["source"])["source"] += WORK
    run = NotebookClient(nbformat.reads(json.dumps(notebook), 4), timeout=120, kernel_name="python3").execute()
    room.save(room.ids[0], run)
    result = room.grade()[room.ids[0]]
    assert (statuses(result), result.mark, warnings(run)) == ({}, 20, "")
    # As the GUM has them, in H.3.3.
    assert result.questions["published.intercept"].given == "(-0.1712 ± 0.0029) K"
    assert result.questions["published.slope"].given == "0.00218 ± 0.00067"
