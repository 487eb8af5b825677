"""Plain-text symbols in a page for the teacher."""

import re

from markupsafe import Markup, escape


def subscripted(text: str) -> Markup:
    """u(V_eq) or kg^(-2), as a prompt is in plain text, with its index lowered and its power raised."""
    lowered = re.sub(
        r"(?<=[^\W\d_])(?<![^\W\d_]{3})_(?:([^\W_]+)\b|\((\w+[+-]\w+)\))", r"<sub>\1\2</sub>", str(escape(text))
    )
    return Markup(re.sub(r"\^(?:\((-?\d+)\)|(\d+))", r"<sup>\1\2</sup>", lowered))
