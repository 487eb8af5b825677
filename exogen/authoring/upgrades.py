"""Models of the catalogue that assignment folders hold a copy of, and that must be read another way today."""

# A line that tells which model it is, a line of it, and what that line stands for.
_UPGRADES = [
    # Its statement counts only the scatter of c, and the mean of a series also takes the errors that its rows share.
    (
        '"""The hardness of a mineral water by EDTA: a class\'s titrations by type A, then one of them by type B."""',
        'c = lab.derive("c", c_0 * V / V_0, "mmol/L")',
        'c = lab.derive("c", c_0.nominal * V / V_0.nominal, "mmol/L")',
    ),
]


def upgraded(source: str) -> str:
    """The file is left as it is, and every line keeps its number."""
    for mark, line, meaning in _UPGRADES:
        if mark in source:
            source = source.replace(line, meaning)
    return source
