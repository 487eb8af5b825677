"""Making unseeded random numbers the same on every run."""

import random
from typing import Any

import numpy as np
import numpy.random.bit_generator


def fix(seed: int) -> None:
    """Feed every generator that asks the system for a seed from one stream. Explicit seeds work as usual."""
    entropy = random.Random(str(seed))
    seed_as_usual = random.Random.seed

    def seed_from_stream(self: random.Random, a: Any = None, version: int = 2) -> None:
        seed_as_usual(self, entropy.getrandbits(128) if a is None else a, version)

    random.Random.seed = seed_from_stream  # type: ignore[method-assign]
    random.seed = random.seed.__self__.seed  # type: ignore[attr-defined]
    # SeedSequence calls this, and so do default_rng(), RandomState() and every bit generator through it.
    numpy.random.bit_generator.randbits = entropy.getrandbits  # type: ignore[attr-defined]
    random.seed()
    np.random.seed(entropy.getrandbits(32))
