"""One name, three spellings: `lambda_0` is `\\lambda_{0}` in a formula, `λ_0` on a plot, and a Python name."""

import keyword
import re
import unicodedata
from dataclasses import dataclass

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega "
    "Gamma Delta Theta Lambda Sigma Phi Psi Omega ell"
)
GREEK = dict(zip(_NAMES.split(), "αβγδεζηθκλµνξπρστφχψωΓΔΘΛΣΦΨΩℓ", strict=True))
_LATEX = {"epsilon": r"\varepsilon", "phi": r"\varphi"}


@dataclass(frozen=True)
class Symbol:
    typed: str  # what a student types in a formula
    latex: str
    label: str  # on a plot

    @classmethod
    def from_name(cls, name: str, latex: str | None = None) -> "Symbol":
        head, _, tail = name.rstrip("_").partition("_")
        if head == "Delta" and tail and not tail.isdigit():
            inner = cls.from_name(tail)
            return cls(name, latex or rf"\Delta {inner.latex}", _label(latex or "") or f"Δ{inner.label}")
        tail = tail.replace("_", ",")
        written = _latex(head) + (f"_{{{_latex(tail, upright=True)}}}" if tail else "")
        label = GREEK.get(head, head) + "′" * (latex or "").count("'") + (f"_{GREEK.get(tail, tail)}" if tail else "")
        return cls(name.rstrip("_"), latex or written, _label(latex or "") or label)

    def inside(self, function: str, latex: str | None = None) -> "Symbol":
        """u(V) from V."""
        return Symbol(f"{function}({self.typed})", f"{latex or function}({self.latex})", f"{function}({self.label})")

    def numbered(self, rank: int) -> "Symbol":
        """One reading of a series."""
        head, _, tail = self.latex.partition("_")
        latex = (
            f"{head}_{{{tail},{rank}}}"
            if tail and head.count("{") == head.count("}")
            else f"{{{self.latex}}}_{{{rank}}}"
        )
        return Symbol(f"{self.typed}_{rank}", latex, f"{self.label}{',' if '_' in self.label else '_'}{rank}")

    def barred(self) -> "Symbol":
        """The mean, which a student types as the quantity itself."""
        head, mark, tail = self.latex.partition("_")
        if head.count("{") != head.count("}"):
            head, mark, tail = self.latex, "", ""
        return Symbol(self.typed, rf"\overline{{{head}}}{mark}{tail}", self.label)


def plain_name(name: str) -> str:
    """`lambda_0` from λ₀."""
    letters = {unicodedata.normalize("NFKC", letter): word for word, letter in GREEK.items() if word != "ell"}
    spelt = "".join(f"{letters[sign]}_" if sign in letters else sign for sign in unicodedata.normalize("NFKC", name))
    return spelt.replace("__", "_").rstrip("_")


def python_name(name: str) -> str:
    """The name of the notebook's variable."""
    return f"{name}_" if keyword.iskeyword(name) or name in ("np", "plt", "answer", "read_file") else name


def _label(latex: str) -> str | None:
    r"""sin i_1 from `\sin i_{1}`. None for what a plot cannot write, such as a fraction."""
    text = re.sub(r"\\(?:var)?([A-Za-z]+) ?", lambda macro: GREEK.get(macro[1], macro[0]), latex)
    text = re.sub(r"\\(ln|log|exp|sin|cos|tan)(?![A-Za-z]) ?", r"\1 ", text)
    text = re.sub(r"\\(?:mathrm|text)\{(\w+)\}", r"\1", text)
    text = re.sub(r"_\{(\w+)\}", r"_\1", text)
    text = re.sub(r"\^(?:2|\{2\})", "²", text).replace("'", "′").replace(" (", "(")
    return text if re.fullmatch(r"[\w′ ()/]+", text) else None


def _latex(word: str, upright: bool = False) -> str:
    if word in GREEK:
        return _LATEX.get(word, f"\\{word}")
    return rf"\mathrm{{{word}}}" if upright and not word.isdigit() else word
