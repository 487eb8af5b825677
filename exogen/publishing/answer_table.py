"""The answer table: what the marker says of the answers that can be foreseen, for a medium that cannot run it.

`grader.tabulating` works it out. Practice pages and question banks only look numbers up in it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from exogen.assignment.sheet import Item
from exogen.metrology.units import Unit

Ends = tuple[Decimal, Decimal]  # both included


@dataclass(frozen=True)
class Range:
    """The numbers that pass for one value. A place is the exponent of the last digit written: −3 for 9.940."""

    written: Decimal  # as a key prints it
    ends: Ends  # from the unrounded number to its rounding, whatever the digits
    # By place, the lowest and the highest number that pass. The finest place stands for all those past it.
    at: Mapping[int, Ends]
    # In the same form, the near misses. "slip" and "nearest" lose only the share of the digits. "coarse", rounded too
    # far, does so only for a value beside an uncertainty that shows work, and otherwise earns nothing.
    slips: Mapping[str, Mapping[int, Ends]] = field(default_factory=dict)


@dataclass(frozen=True)
class Line:
    """One answer, with all the numbers that pass for it, and what the marker says of it."""

    text: str
    credit: float  # from 0 to 1
    reasons: tuple[str, ...]  # as in results.json: "value" or "uncertainty" is there if that half earns nothing
    feedback: tuple[str, ...]  # plain text
    mistakes: tuple[str, ...] = ()  # the codes that the feedback names
    diagnosis: tuple[str, ...] = ()  # those of its sentences that name them
    suggestion: tuple[str, ...] = ()  # the same as things to check, for an answer that matches less well
    ranges: tuple[Range, ...] = ()  # the value, then any uncertainty; or the rows of a column; none for a choice
    percent: Range | None = None  # the uncertainty of a right result, in percent


@dataclass(frozen=True)
class Numbers:
    """For a quantity, a result or a column. The first line that holds an answer decides, the right ones first."""

    unit: Unit
    right: list[Line]  # the key, then the other methods that the author accepts
    wrong: list[Line]  # the known mistakes that this sheet tells from the key, the likeliest first
    digits: tuple[int, ...]  # the counts of figures asked, of the uncertainty if there is one; empty for any
    form_only: bool  # whether an answer with other digits earns nothing
    either_sign: bool = False  # as for a z-score
    forms: Sequence[tuple[int, ...]] = ()  # last places that are well written too, whatever the count of figures
    is_printed: bool = False  # whether the statement gives the value of this result, which alone earns nothing


@dataclass(frozen=True)
class Entry:
    """One question. With none of `numbers`, `options` and `base_units`, only the marker or a teacher can judge it."""

    item: Item
    # The numbers of the earlier questions that its answer may follow from, which no table can foresee.
    follows: tuple[str, ...]
    numbers: Numbers | None = None
    options: Mapping[str, Line] | None = None  # by key, in the sheet's order
    base_units: Unit | None = None
    # For the units that are not the key's times a power of ten: each, and the table of an answer written in it.
    other_units: Sequence[tuple[Unit, Numbers]] = ()
    # Those in which a number with no unit is tried, each with whether it may then do without one.
    bare_units: Sequence[tuple[Unit, bool]] = ()


@dataclass(frozen=True)
class UnitWord:
    """What a word in a unit stands for."""

    plain: Unit | None
    loose: Sequence[tuple[Unit, ...]]  # products that only the unit asked can justify, as m·s⁻¹ for ms-1
