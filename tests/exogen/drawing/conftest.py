import re
from xml.etree import ElementTree

import numpy as np
import pytest


class Drawing:
    """An SVG read back as a student reads it: by its marks and the numbers beside them."""

    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.width, self.height = (float(self.root.get(side).removesuffix("pt")) for side in ("width", "height"))

    def all(self, role):
        return [element for element in self.root if element.get("class") == role]

    def texts(self, role):
        return ["".join(element.itertext()) for element in self.all(role)]

    def coordinates(self, role, index=0):
        outline = self.all(role)[index].get("d").replace("h.01", "")
        return np.array(re.findall(r"-?[\d.]+", outline), dtype=float)

    def points(self, role, index=0):
        return self.coordinates(role, index).reshape(-1, 2)

    def segments(self, role, index=0):
        return self.coordinates(role, index).reshape(-1, 4)

    def numbers(self, role):
        return [float(text.replace(",", ".").replace("−", "-")) for text in self.texts(role)]

    def read(self, role, along, place, among=slice(None)):
        """The value at `place`, on the straight scale whose numbers have this role."""
        places = [float(element.get(along)) for element in self.all(role)][among]
        values = self.numbers(role)[among]
        return values[0] + (place - places[0]) * (values[-1] - values[0]) / (places[-1] - places[0])


@pytest.fixture
def parse():
    return Drawing
