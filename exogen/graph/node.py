"""The graph of an exercise: its named quantities, and the steps that lead from one to the next."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal, Protocol

import numpy as np
import sympy

from exogen.graph.errors import ModelError, model_line
from exogen.graph.roles import Role as Role
from exogen.graph.symbols import Symbol
from exogen.graph.values import Math, Span, Value
from exogen.metrology.conventions import Convention
from exogen.metrology.statistics import Array, Law
from exogen.metrology.units import Unit
from exogen.metrology.writing import Written


class Evaluation(Protocol):
    """What a step may ask of the graph while it is evaluated. `Solution` is the one that answers."""

    changes: Mapping[Node, Step]
    rough: bool
    samples: dict[Hashable, Array]

    @property
    def root(self) -> Evaluation: ...
    def changed(self, changes: Mapping[Node, Step], *, rough: bool = False) -> Evaluation: ...
    def step(self, node: Node) -> Step | None: ...
    def holder(self, *nodes: Node) -> Evaluation: ...
    def value(self, node: Node) -> Value: ...
    def number(self, node: Node) -> float: ...
    def array(self, node: Node) -> Array: ...
    def in_si(self, node: Node) -> float: ...
    def span(self, node: Node) -> Span: ...
    def used(self, node: Node) -> Span: ...
    def written(self, node: Node) -> Written: ...

    def digits(self, node: Node, value: float) -> Decimal: ...
    def last_digit(self, node: Node) -> float: ...


Draw = Callable[[np.random.Generator, Evaluation], Value]
Rounding = Callable[[Evaluation, Decimal], Decimal]


class Step(ABC):
    """How a node gets its value from others. A mistake or a student's own answer is just another step."""

    inputs: tuple[Node, ...]
    # A sentence for the key: the name of a message, to which `note_values` gives its fields.
    note: str = ""

    @property
    def reads(self) -> tuple[Node, ...]:
        """Every node whose change may change the value."""
        return self.inputs

    @abstractmethod
    def value(self, solution: Evaluation) -> Value: ...

    @abstractmethod
    def span(self, solution: Evaluation) -> Span: ...

    def working(self, solution: Evaluation) -> list[Math]:
        """The formula, then the same with the student's numbers."""
        return []

    def note_values(self, solution: Evaluation) -> dict[str, object]:
        return {}


@dataclass(frozen=True)
class Experiment:
    """Marks a series as simulated around true values."""

    scatter: Draw | None = None  # of its readings, where the author gives it apart from any stated uncertainty


@dataclass(frozen=True)
class Own:
    """Marks a reading that students take themselves, in an assignment on their own readings."""

    shared: bool = False  # the class takes it together, so that finding it twice is no sign of copying
    from_file: bool = False  # it comes from acquisition software
    plausible: tuple[float, float] | None = None  # the least and the greatest value that the bench can give


@dataclass(eq=False)
class Leaf:
    """What a node without a step needs: a way to be drawn, and the digits with which it shows."""

    draw: Draw
    constant: Value | None = None
    scenario: bool = False  # kept while the readings are redrawn
    resolution: Node | None = None
    digits: int | None = None
    typed: tuple[Decimal | None, ...] = ()  # row by row, the values that the author wrote as texts, with their zeros
    in_notebook: bool = False
    listed: Array | None = None  # of a series that the author typed in
    repeated: bool = True  # of a series: its rows measure the same thing
    experiment: Experiment | None = None  # of a series that `lab.series` or `lab.measured` simulates
    own: Own | None = None
    # For a value read off a drawing, and so never printed: half a graduation.
    reading_error: Callable[[Evaluation], float] | None = None


@dataclass(eq=False)
class Source:
    """One source of uncertainty: an error of standard deviation `u`, which adds to its node."""

    u: Node
    law: Law
    kind: Literal["half-width", "stated", "count", "series"]


@dataclass(frozen=True)
class Scatter:
    """A statistic as a weighted sum of rows, which tells how it is correlated with others of the same rows."""

    weights: Callable[[Evaluation], Array]
    residuals: Callable[[Evaluation], Array]


# Makes the step of what the rows bring to an uncertainty, and the steps of its known mistakes by code.
RowsFormula = Callable[[], tuple[Step, dict[str, Step]]]


@dataclass(frozen=True)
class Estimator:
    """How a single quantity that is taken from a series gets its uncertainty."""

    series: Node
    shared: tuple[Node, ...]  # the uncertain quantities that go into every row
    formula: RowsFormula | None  # None where there is no short one
    scatter: Scatter | None = None  # None where the rows count with their stated uncertainty
    row: int | None = None  # the only one that it is taken from


@dataclass(eq=False)
class Mistake:
    """A known wrong method: the graph, with some nodes computed another way."""

    code: str
    changes: Mapping[Node, Step] = field(default_factory=dict)
    about: str = ""  # the symbol that the feedback names


@dataclass(eq=False)
class Method:
    """Another valid method: the graph, with some nodes computed another way."""

    changes: Mapping[Node, Step]
    # Valid only on sheets that were drawn when it was the key's, and whose statement may ask for it.
    earlier_sheets: bool = False


@dataclass(frozen=True)
class Assumption:
    """The key is right only on readings of which this holds."""

    holds: Callable[[Evaluation], bool]
    error: ModelError  # for the author, when no draw meets it
    code: str  # names the words for a student whose own readings do not
    about: tuple[Node, ...]  # what follows from one of these depends on it


@dataclass(eq=False, repr=False)
class Node:
    """A named quantity. Making one adds it to its graph. Authors hold a `Handle` on it, never the node."""

    graph: Graph
    name: str
    symbol: Symbol
    unit: Unit
    role: Role
    how: Step | Leaf
    _: KW_ONLY
    is_series: bool = False
    subject: tuple[Node, ...] = ()  # the series of a statistic, the axes of a fit, the two values of a z-score
    propagates: bool = False  # whether the uncertainty of its inputs reaches it
    estimator: Estimator | None = None
    draws: int | None = None  # its uncertainty is found by a Monte-Carlo run of that many draws
    tolerance: float = 0  # the fraction by which the author widens what is accepted
    owner: Node | None = None  # what it is the uncertainty of
    proportional_to: Node | None = None  # U and u/x tell what u the student had

    # Only `exogen.uncertainty` writes these.
    sources: list[Source] = field(default_factory=list, init=False)
    stated: dict[str, Node] = field(default_factory=dict, init=False)  # the figures that its sources are stated with
    known_u: Node | None = field(default=None, init=False)  # its standard uncertainty, once the model needs it
    # Whoever makes a node adds its known mistakes, and the other valid ways to it.
    mistakes: list[Mistake] = field(default_factory=list, init=False)
    methods: list[Step] = field(default_factory=list, init=False)
    # Only `exogen.graph.roundings` writes this: how a careful student may round it before going on.
    roundings: list[Rounding] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        self.step = self.how if isinstance(self.how, Step) else None
        self.leaf = self.how if isinstance(self.how, Leaf) else None
        self.hidden: bool = self.role is Role.TRUE_VALUE or any(node.hidden for node in self.inputs)
        self.sympy = self.graph.register(self)
        self.line = model_line()

    def __repr__(self) -> str:
        return f"<{self.name}>"

    def _sympy_(self) -> sympy.Expr:
        return self.sympy

    @property
    def inputs(self) -> tuple[Node, ...]:
        return self.step.inputs if self.step else ()

    @cached_property
    def lineage(self) -> tuple[Node, ...]:
        """The nodes that lead here, each after its inputs, this one last."""
        return (*dict.fromkeys(node for parent in self.inputs for node in parent.lineage), self)

    @cached_property
    def reads(self) -> frozenset[Node]:
        """Every node whose change may change this one or its span, itself included."""
        found, waiting = set(), [self]
        while waiting:
            node = waiting.pop()
            if node not in found:
                found.add(node)
                waiting += [read for step in (node.step, *node.methods) if step for read in step.reads]
        return frozenset(found)

    @property
    def asked(self) -> bool:
        return self in self.graph.asked

    @property
    def exact(self) -> bool:
        """A count, or a reading taken out of its series: it is never rounded."""
        if self.role is Role.ROW:
            return self.subject[0].leaf is not None
        return self.role in (Role.COUNT, Role.RANK, Role.DIGIT_COUNT)

    @property
    def sample(self) -> Node | None:
        """The series of which it is the mean."""
        return self.subject[0] if self.role is Role.MEAN else None

    @property
    def origins(self) -> frozenset[Node]:
        """The measurements that its uncertainty comes from."""
        return frozenset([self] if self.has_own_errors else []).union(*(node.origins for node in self.uncertain_inputs))

    @cached_property
    def uncertain_inputs(self) -> tuple[Node, ...]:
        """The nodes whose errors reach it. A scatter holds the errors of the rows, but not those they share."""
        if self.propagates:
            return tuple(node for node in self.inputs if node.is_uncertain)
        return self.estimator.shared if self.estimator else ()

    @property
    def has_own_errors(self) -> bool:
        return bool(self.sources or (self.estimator and self.estimator.scatter))

    @property
    def is_uncertain(self) -> bool:
        return self.has_own_errors or bool(self.uncertain_inputs)

    @property
    def is_uncertainty(self) -> bool:
        return self.owner is not None

    @property
    def own(self) -> Own | None:
        return self.leaf.own if self.leaf else None

    @property
    def follows_own(self) -> bool:
        """Whether it depends on a reading that the student takes at the bench."""
        return self.graph.at_bench and any(node.own for node in self.reads)

    @property
    def is_drawn(self) -> bool:
        return bool(self.leaf and self.leaf.reading_error)

    def can_be_mistaken(self, code: str, step: Step, about: Node | None = None) -> None:
        self.mistakes.append(Mistake(code, {self: step}, (about or self.owner or self).symbol.typed))


class Graph:
    """All the nodes of one exercise.

    Once it is closed, nothing that marking reads can change. A node that a remark prints later, such as an
    uncertainty that no question needs, is kept aside.
    """

    def __init__(self, convention: Convention, at_bench: bool = False) -> None:
        self.convention = convention
        self.at_bench = at_bench  # students take the own readings themselves
        self.nodes: dict[sympy.Basic, Node] = {}  # by SymPy symbol, in the order of the model
        self.named: dict[str, Node] = {}
        self.asked: set[Node] = set()  # those that a question asks for
        self.paired: list[set[Node]] = []  # series that were read together, row by row
        self.methods: list[Method] = []
        # What stops new sheets from being drawn. Sheets that exist still open, so these are not raised at once.
        self.refusals: list[ModelError] = []
        self.assumptions: list[Assumption] = []
        self.closed = False
        self._aside: dict[sympy.Basic, Node] = {}

    def register(self, node: Node) -> sympy.Expr:
        """Returns the node's symbol. Symbols sort by name, so formulas print in the order of the model."""
        if self.find(node.name):
            raise ModelError.of("name-twice", name=node.name)
        symbol = sympy.Symbol(f"q{len(self.nodes) + len(self._aside):04d}", real=True)
        if self.closed:
            self._aside[symbol] = node
        else:
            self.nodes[symbol] = self.named[node.name] = node
        return symbol

    def refuse(self, error: ModelError) -> None:
        """The model cannot be given a right key."""
        self.refusals.append(error)

    def assume(self, holds: Callable[[Evaluation], bool], error: ModelError, code: str, *about: Node) -> None:
        self.assumptions.append(Assumption(holds, error, code, about))

    def find(self, name: str) -> Node | None:
        return self.named.get(name) or next((node for node in self._aside.values() if node.name == name), None)

    def __contains__(self, symbol: sympy.Basic) -> bool:
        return symbol in self.nodes or symbol in self._aside

    def __getitem__(self, symbol: sympy.Basic) -> Node:
        return self.nodes.get(symbol) or self._aside[symbol]

    def nodes_in(self, expr: sympy.Basic) -> tuple[Node, ...]:
        """Those that a formula holds, in the order of the model."""
        return tuple(self[symbol] for symbol in sorted(expr.free_symbols, key=str))

    @property
    def leaves(self) -> list[Node]:
        return [node for node in self.nodes.values() if node.leaf]
