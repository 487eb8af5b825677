"""LaTeX turned into the plain notation that the grammars know."""

import re

GREEK = dict(
    zip(
        (
            *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "lambda"),
            *("mu", "nu", "xi", "pi", "rho", "sigma", "tau", "phi", "chi", "psi", "omega"),
            *("Gamma", "Delta", "Theta", "Lambda", "Pi", "Sigma", "Phi", "Psi", "Omega"),
        ),
        "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΠΣΦΨΩ",
        strict=True,
    )
)
_SIGNS = {
    **GREEK,
    **{"varepsilon": "ε", "varphi": "φ", "vartheta": "θ", "upmu": "μ", "micro": "μ", "textmu": "μ"},
    **{"pm": "±", "times": "*", "cdot": "*", "cdotp": "*", "div": "/", "ell": "l", "prime": "'"},
    **{"approx": "≈", "simeq": "≈", "sim": "≈", "in": "∈", "infty": "∞", "neq": "≠", "ne": "≠"},
    **dict.fromkeys(("Rightarrow", "Longrightarrow", "rightarrow", "to", "implies", "therefore", "iff"), " ⇒ "),
    **{"Leftrightarrow": " ⇒ ", "\\": "\n", "newline": "\n", "upOmega": "Ω"},
    **{"le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "lt": "<", "gt": ">"},
    **{"circ": "°", "degree": "°", "textdegree": "°", "celsius": "°C", "degreeCelsius": "°C", "ohm": "Ω"},
    **{"%": "%", "percent": "%", "AA": "Å", "_": "_", "{": "(", "}": ")"},
    **dict.fromkeys(("vert", "lvert", "rvert", "|"), "|"),
    **dict.fromkeys((",", ";", ":", " ", "quad", "qquad", "thinspace"), " "),
    **dict.fromkeys(("!", "(", ")", "[", "]", "left", "right", "big", "Big", "bigl", "bigr"), ""),
    **dict.fromkeys(("Bigl", "Bigr", "bigg", "Bigg", "displaystyle", "textstyle", "rm"), ""),
}
_STYLES = {"mathrm", "text", "textrm", "mathit", "mathbf", "textbf", "operatorname", "mbox", "boxed", "num"}
_STYLES |= {"underline", "fbox", "emph", "textit", "texttt", "mathsf", "boldsymbol", "bm", "ensuremath"}
_UNITS = {"si", "unit"}
_LAYOUT = re.compile(r"\\(?:begin|end)\{(?:align|aligned|equation|gather)\*?\}|\\(?:text)?color\{\w+\}(?=\{)|&")
_WORDS = re.compile(r"(?:arc)?(?:sin|cos|tan)|ln|log|exp|min|max|kilo|milli|centi|nano|mega|per")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
# In a string that Python has interpreted, the \t of \times has become a tab.
_ESCAPED = re.compile(r"\t(?=imes|ext|heta|au|an\b)|\f(?=rac)|\a(?=pprox|lpha)|\r(?=ight|ho|m\b)|\x08(?=eta|ar)")
_ESCAPES = {"\t": r"\t", "\f": r"\f", "\a": r"\a", "\r": r"\r", "\b": r"\b"}
_DEEPEST = 40


def restore_escapes(text: str) -> str:
    return _ESCAPED.sub(lambda found: _ESCAPES[found[0]], text)


def to_plain(text: str) -> str:
    """An unknown command keeps its backslash, which no grammar accepts."""
    text = re.sub(r"\\\\(?=[A-Za-z,;!%])", r"\\", text).replace("{,}", ",").replace("{.}", ".")
    text = _LAYOUT.sub(lambda found: r"\text" if "color" in found[0] else "", text)
    text = re.sub(r"\\(times|cdot|pm)(?=[A-Za-z])(?!p\b)", r"\\\1 ", text)
    pending = _TOKEN.findall(text)[::-1]
    parts = []
    while pending:
        parts.append(_next(pending, 0))
    return "".join(parts)


def _next(pending: list[str], depth: int) -> str:
    """Take one sign, group or command, with its arguments, off the end of `pending`."""
    token = pending.pop()
    if depth > _DEEPEST:
        return "\\"
    if token == "{":
        inside = _group(pending, depth)
        return f"({inside})" if inside.strip() else ""
    if token == "}":
        return ")"
    if token == "^" and pending[-1:] == ["{"]:
        exponent = _argument(pending, depth).strip()
        return exponent if exponent in ("°", "'") else f"^({exponent})"
    if token == "_" and pending[-1:] == ["{"]:
        return "_" + _argument(pending, depth).replace(" ", "").replace(",", "_") + " "
    if token.startswith("\\"):
        return _command(token[1:], pending, depth)
    return token


def _command(name: str, pending: list[str], depth: int) -> str:
    if name in _SIGNS:
        return _SIGNS[name]
    if name in _STYLES:
        return _argument(pending, depth)
    if name in _UNITS:
        return " " + _argument(pending, depth)
    if name in ("pu", "ce"):
        # In mhchem, two slashes draw a fraction.
        return " " + _argument(pending, depth).replace("//", "/")
    if name in ("SI", "qty"):
        return f"{_argument(pending, depth)} {_argument(pending, depth)}"
    if name in ("frac", "dfrac", "tfrac"):
        return f"(({_argument(pending, depth)})/({_argument(pending, depth)}))"
    if name in ("bar", "overline"):
        return _argument(pending, depth).strip() + "_bar"
    if name == "sqrt":
        if pending[-1:] == ["["] and pending[-3:-2] == ["]"]:
            _, order, _ = pending.pop(), pending.pop(), pending.pop()
            return f"(({_argument(pending, depth)})^(1/{order}))"
        if pending[-1:] in (["("], [r"\left"]):
            return "√"
        return f"√({_argument(pending, depth)})"
    return f" {name}" if _WORDS.fullmatch(name) else f"\\{name}"


def _argument(pending: list[str], depth: int) -> str:
    while pending[-1:] == [" "]:
        pending.pop()
    if pending[-1:] == ["{"]:
        pending.pop()
        return _group(pending, depth)
    return _next(pending, depth + 1) if pending else ""


def _group(pending: list[str], depth: int) -> str:
    parts = []
    while pending and pending[-1] != "}":
        parts.append(_next(pending, depth + 1))
    del pending[-1:]
    return "".join(parts)
