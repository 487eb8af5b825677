"""Whether the readings that a sheet prints can stand beside those that the student takes."""

import numpy as np

from exogen.authoring.model import Model
from exogen.graph.errors import ModelError
from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.graph.values import Value


def refuse_invented_readings(model: Model, drawn: Solution) -> None:
    """A printed value that was simulated from the same experiment as an own reading says nothing of the real one.

    With `A` own and `A_S` printed, both around one hidden slope, a key would divide an invented A_S by a real slope.
    """
    if not model.own_readings:
        return
    parents = {node: drawn_from(node, drawn) for node in model.graph.leaves}

    def hidden_origins(node: Node) -> set[Node]:
        """A printed reading is a setting that the student makes, so the search stops there."""
        found = {parent for parent in parents[node] if parent.hidden or parent.own}
        return found.union(*map(hidden_origins, found))

    for node in model.graph.leaves:
        if not (node.hidden or node.own):
            origins = hidden_origins(node)
            for own in model.own_readings:
                if own in origins or origins & hidden_origins(own):
                    raise ModelError.of("invented-reading", node.line, name=node.name, own=own.name)


class _Watched(dict[Node, Value]):
    """Readings that note which of them are looked up."""

    used: set[Node]

    def __getitem__(self, node: Node) -> Value:
        self.used.add(node)
        return super().__getitem__(node)


def drawn_from(node: Node, drawn: Solution) -> set[Node]:
    """The leaves that simulating this one looks up, but for its own stated figures, which may follow from it."""
    assert node.leaf is not None
    readings = _Watched(drawn.readings)
    readings.used = set()
    if node.leaf.constant is None:
        with np.errstate(all="ignore"):
            node.leaf.draw(np.random.default_rng(0), Solution(readings, rough=True))
    return readings.used - {node}
