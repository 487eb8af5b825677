"""What a good student types in each cell, from the notebook's own arrays and statement."""

import re

from tests.notebooks.classroom import AVERAGE, DERIVATIVE, MEASURE

TOOLS = """%matplotlib inline
rng = np.random.default_rng(1)

def decimals(x, digits=2):
    return digits - 1 - int(f"{x:.{digits - 1}e}".split("e")[1])

def number(x, digits=2):
    return f"{x:.{digits - 1}e}"

def result(x, u):
    n = decimals(u)
    return f"({x:.{n}f} ± {u:.{n}f})"

def s(x):
    return np.std(x, ddof=1)

def mean(x):
    return np.mean(x), s(x) / np.sqrt(len(x))

def z(a, b):
    return abs(a[0] - b[0]) / np.hypot(a[1], b[1])

def yes(condition):
    return "yes" if condition else "no"
"""

# By question: the work, then the second argument of `answer`.
_GLASSWARE = {
    "s-beaker": ("", 'f"{number(s(V_1))} mL"'),
    "s-cylinder": ("", 'f"{number(s(V_2))} mL"'),
    "s-flask": ("V_3 = m_3 / rho", 'number(s(V_3)) + " mL"'),
    "repeatable": ("", 'letters["repeatable"][np.argmin([s(V_1), s(V_2), s(V_3)])]'),
}
for _rank, _vessel in enumerate(("beaker", "cylinder", "flask"), 1):
    _GLASSWARE[f"mean-{_vessel}"] = (f"m, u = mean(V_{_rank})", 'f"{result(m, u)} mL"')
    _GLASSWARE[f"{_vessel}-biased"] = ("", f"yes(z(mean(V_{_rank}), (V_0, 0)) > 2)")

_TITRATION = {
    "formula": ("", '"V_th * sqrt((u(V_1)/V_1)^2 + (u(c_1)/c_1)^2 + (u(c_2)/c_2)^2)"'),
    "expected": (
        "V = V_1 * c_1 / c_2\nth = V, V * np.sqrt(0.003**2 + 2 * 0.01**2)",
        '"{} mL".format(result(*th))',
    ),
    "s-colour": ("", '"%.1e mL" % s(V_col)'),
    "s-ph": ("", 'f"{s(V_pH):#.2g} mL"'),
    "better": ("", 'letters["better"][np.argmin([s(V_col), s(V_pH)])]'),
    "colour": ("", 'f"{result(*mean(V_col))} mL"'),
    "measured": ("", 'f"{result(*mean(V_pH))} mL".replace(".", ",")'),
    "z-colour": ("score = z(mean(V_col), th)", "number(score)"),
    "colour-agrees": ("", "yes(score < 2)"),
    "z-ph": ("score = z(mean(V_pH), th)", "number(score)"),
    "ph-agrees": ("", "yes(score < 2)"),
}

_SOUND = {
    "one-speed": ("v = (d / 100) / (tau / 1000)", 'f"{v[0]:.0f} m/s"'),
    "s": ("plt.hist(v)\nplt.show()", 'f"{number(s(v))} m/s"'),
    "flight": ("", 'f"{result(*mean(v))} m/s"'),
    "s-groups": ("", 'f"{number(s(v_gr))} m.s-1"'),
    "groups": ("", 'letters["groups"][np.argmin([abs(s(v_gr) - s(v)), abs(s(v_gr) - mean(v)[1])])]'),
    "u-position": ("u_x = ruler / 2 / np.sqrt(3)", 'f"{number(u_x)} cm"'),
    "u-distance": ("u_D = np.sqrt(2) * u_x", 'f"{number(u_D)} cm"'),
    "wavelength": ("lam, u_lam = x_2 - x_1, u_D  # mm", 'f"{result(lam, u_lam)} mm"'),
    "u-period": ("", 'f"{number(cursors / np.sqrt(3))} µs"'),
    "frequency": (
        "draws = 1000 / rng.uniform(T - cursors, T + cursors, 10_000)\nnu, u_nu = draws.mean(), s(draws)",
        'f"{result(nu, u_nu)} kHz"',
    ),
    "formula": ("", '"c * sqrt((u(lambda)/lambda)**2 + (u(nu)/nu)**2)"'),
    "speed": ("c = lam * nu\nu_c = c * np.hypot(u_lam / lam, u_nu / nu)", 'f"{result(c, u_c)} m/s"'),
    "z": ("score = z(mean(v), (c, u_c))", "number(score)"),
    "agrees": ("", "yes(score < 2)"),
}

_SIMULATION = """def shaken(x, width):
    return x + rng.uniform(-width, width, np.shape(x))

R, C = np.transpose([measure(shaken(t, 0.001), shaken(T, 0.3), shaken(P, 5), T_ext, window) for _ in range(500)])"""
_CALORIMETRY = {
    "formula-c": ("", '"P/b"'),
    "formula-r": ("", '"R = b/(a*P)"'),
    "capacity": (_SIMULATION, 'f"{result(C.mean() / 1000, s(C) / 1000)} kJ/K"'),
    "resistance": ("", 'f"{result(R.mean(), s(R))} K/W"'),
    "impossible": ("possible = C_gr > m / 1000 * c", "np.argmin(possible) + 1"),
    "pooled-c": ("", 'f"{result(*mean(C_gr[possible]))} kJ/K"'),
    "pooled-r": ("", 'f"{result(*mean(R_gr[possible]))} K/W"'),
}

_WORK = {
    "glassware": _GLASSWARE,
    "acid-base-titration": _TITRATION,
    "sound-velocity": _SOUND,
    "calorimetry": _CALORIMETRY,
}
EXERCISES = list(_WORK)
# Some words of the right option.
_CHOICES = {
    "glassware.one-draw": "no, ",
    "sound-velocity.histogram": "single measurement",
    "calorimetry.smoothing": "decreases",
}
# Some words of each option, in the order in which the student's code compares them.
_COMPARED = {
    "glassware.repeatable": ("beaker", "cylinder", "flask"),
    "acid-base-titration.better": ("colour", "pH"),
    "sound-velocity.groups": ("deviation", "mean"),
}


def work(handout):
    """The code of each cell to fill in, and the cells to add at the top."""
    places = {"derivative": DERIVATIVE, "moving_average": AVERAGE, "measure": MEASURE}
    for exercise, questions in _WORK.items():
        for name, (code, text) in questions.items():
            places[f"{exercise}.{name}"] = f'{code}\nanswer("{exercise}.{name}", {text})'
    sources = [cell.source for cell in handout.cells]

    def letter(question, words):
        statement = sources[sources.index(f'answer("{question}", "")') - 1]
        return re.search(rf"\*\*(\w)\)\*\* .*{words}", statement)[1]

    for question, words in _CHOICES.items():
        places[question] = f'answer("{question}", "{letter(question, words)}")'
    letters = {id_.split(".")[1]: [letter(id_, words) for words in options] for id_, options in _COMPARED.items()}
    ruler = re.search(r"every\s\$([\d.]+)", "\n".join(sources))[1]
    cursors = re.search(r"\\pm ([\d.]+)\\[^$]*µs", "\n".join(sources))[1]
    return places, [TOOLS, f"cursors, ruler, letters = {cursors}, {ruler}, {letters}"]
