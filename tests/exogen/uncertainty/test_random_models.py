"""Random models, made of all that an author can write, each built twice: with `Lab`, and with GTC."""

import math
import operator
from dataclasses import dataclass
from random import Random

import GTC
import numpy as np
import pytest
from GTC import type_a, type_b

import exogen
from exogen import Lab
from exogen.authoring.fair_draws import simulate_once
from exogen.metrology.conventions import PRESETS
from exogen.uncertainty.monte_carlo import Simulation

ROWS = 6
BINARY = [operator.add, operator.mul, operator.truediv, lambda a, b: 3 * a - b / 7]
UNARY = [
    lambda x, _: x,
    lambda x, _: x**2,
    lambda x, library: library.sqrt(1 + x * x),
    lambda x, library: 2 + library.sin(x),
    lambda x, library: library.exp(-1 / (1 + x * x)),
    lambda x, library: library.log(2 + x * x),
    lambda x, library: library.log10(2 + x * x),
]
# Each keyword, with the standard uncertainty that it gives to a value x.
SOURCES = [
    ({"u": 0.01}, lambda x: 0.01),
    ({"relative_u": 0.004}, lambda x: 0.004 * abs(x)),
    ({"expanded_u": 0.03}, lambda x: 0.015),
    ({"half_width": 0.02}, lambda x: 0.02 / math.sqrt(3)),
    ({"half_width": 0.02, "law": "triangular"}, lambda x: 0.02 / math.sqrt(6)),
    ({"graduation": 0.02, "double_reading": True}, lambda x: 0.02 / math.sqrt(6)),
    ({"u": 0.003, "relative_half_width": 0.005}, lambda x: math.hypot(0.003, 0.005 * x / math.sqrt(3))),
]


@dataclass
class Single:
    ours: object
    theirs: object


@dataclass
class Column:
    ours: object
    theirs: list
    # For repeated readings: the independent errors that the rows of its table are made of. None for stated rows.
    table: list | None


class Twins:
    def __init__(self, seed):
        self.rng, self.lab = Random(seed), Lab(PRESETS["standard"], {})
        self.singles, self.columns, self.count = [], [], 0

    def name(self):
        self.count += 1
        return f"x{self.count}"

    def number(self):
        return round(self.rng.uniform(1, 4), 3)

    def recent(self, found):
        return self.rng.choice(found[-4:])

    def keep(self, ours, theirs):
        self.singles.append(Single(ours, theirs))

    def with_source(self, x, u):
        return x + GTC.ureal(0, u(GTC.value(x)))

    def reading(self):
        (keywords, u), x = self.rng.choice(SOURCES), self.number()
        self.keep(self.lab.given(self.name(), x, **keywords), self.with_source(x, u))

    def counted(self):
        n = self.rng.randrange(10_000, 40_000)
        count = self.lab.given(self.name(), n, poisson=True)
        self.keep(self.lab.derive(self.name(), count / 10_000), GTC.ureal(n, math.sqrt(n)) / 10_000)

    def temperature(self):
        theta, room = self.lab.given(self.name(), 41.5, "°C", u=0.4), self.lab.given(self.name(), 21.0, "°C", u=0.2)
        hot, cold = GTC.ureal(314.65, 0.4), GTC.ureal(294.15, 0.2)
        self.keep(self.lab.derive(self.name(), 20 * (theta - room) / theta), 20 * (hot - cold) / hot)

    def angle(self):
        i = self.lab.given(self.name(), 35, "°", u=0.5)
        self.keep(self.lab.derive(self.name(), 3 * exogen.sin(i)), 3 * GTC.sin(GTC.ureal(35, 0.5) * math.pi / 180))

    def level(self):
        x = self.recent(self.singles)
        level = self.lab.derive(self.name(), 10 * exogen.log10(2 + x.ours**2), "dB")
        self.keep(self.lab.derive(self.name(), 10 ** (level / 20)), GTC.sqrt(2 + x.theirs**2))

    def formula(self):
        a, b = self.recent(self.singles), self.rng.choice(self.singles)
        combine, function = self.rng.choice(BINARY), self.rng.choice(UNARY)
        keywords, u = self.rng.choice(SOURCES) if self.rng.random() < 0.3 else ({}, None)
        ours = self.lab.derive(self.name(), combine(a.ours, function(b.ours, exogen)), **keywords)
        theirs = combine(a.theirs, function(b.theirs, GTC))
        self.keep(ours, self.with_source(theirs, u) if u else theirs)

    def python_function(self):
        a, b = self.recent(self.singles), self.rng.choice(self.singles)
        ours = self.lab.compute(self.name(), lambda x, y: x + 2 * y, a.ours, b.ours)
        self.keep(ours, a.theirs + 2 * b.theirs)

    def nominal(self):
        a, b = self.recent(self.singles), self.rng.choice(self.singles)
        self.keep(self.lab.derive(self.name(), a.ours * b.ours.nominal), a.theirs * GTC.value(b.theirs))

    def repeated(self):
        """One series, or several that were read together."""
        table, drift, made = [GTC.ureal(0, 1) for _ in range(ROWS)], [self.rng.gauss(0, 0.02) for _ in range(ROWS)], []
        for _ in range(self.rng.randint(1, 3)):
            centre, sign = self.number(), self.rng.choice([-1, 1])
            values = [round(centre + sign * d + self.rng.gauss(0, 0.01), 4) for d in drift]
            made.append(Column(self.lab.given(self.name(), values), values, table))
        if len(made) > 1:
            self.lab.paired(*(column.ours for column in made))
        self.columns += made

    def sweep(self):
        (keywords, u), values = self.rng.choice(SOURCES), [round(1 + i + self.rng.random() / 2, 3) for i in range(ROWS)]
        ours = self.lab.given(self.name(), values, **keywords)
        self.columns.append(Column(ours, [self.with_source(x, u) for x in values], None))

    def column(self):
        """A series times a quantity that all its rows share, or times another of its table."""
        first, combine, function = self.recent(self.columns), self.rng.choice(BINARY), self.rng.choice(UNARY)
        partners = [column for column in self.columns if first.table and column.table is first.table]
        if partners and self.rng.random() < 0.4:
            other = self.rng.choice(partners)
            ours, theirs = other.ours, other.theirs
        else:
            shared = self.rng.choice(self.singles)
            ours, theirs = shared.ours, [shared.theirs] * ROWS
        if ours != first.ours:
            series = self.lab.derive(self.name(), combine(first.ours, function(ours, exogen)))
            rows = [combine(a, function(b, GTC)) for a, b in zip(first.theirs, theirs, strict=True)]
            self.columns.append(Column(series, rows, first.table))

    def statistic(self):
        column, kind = self.recent(self.columns), self.rng.choice(["mean", "mean", "sum", "row"])
        values = np.array([GTC.value(x) for x in column.theirs])
        if kind == "row" and column.table is None:
            row = self.rng.randrange(ROWS)
            return self.keep(column.ours[row], column.theirs[row])
        theirs = sum(column.theirs) / ROWS
        if column.table:
            # Its variance is s²/n, and its covariance with another mean of the table is GUM's equation 17.
            deviations = (values - values.mean()) / math.sqrt(ROWS * (ROWS - 1))
            theirs += sum(float(d) * error for d, error in zip(deviations, column.table, strict=True))
        if kind == "sum":
            return self.keep(self.lab.sum(self.name(), column.ours), theirs * ROWS)
        return self.keep(column.ours.mean, theirs)

    def weighted_mean(self):
        us = [self.rng.choice([0.01, 0.02, 0.05]) for _ in range(ROWS)]
        values = [round(2 + self.rng.gauss(0, u), 4) for u in us]
        factor = self.rng.choice(self.singles)
        series = self.lab.derive(self.name(), self.lab.given(self.name(), values, u=us) * factor.ours)
        theirs = sum(GTC.ureal(x, u) / u**2 for x, u in zip(values, us, strict=True)) / sum(u**-2 for u in us)
        self.keep(series.weighted_mean, theirs * factor.theirs)

    def fit(self):
        xs, us = [1.0 + i for i in range(ROWS)], [self.rng.choice([0.01, 0.02, 0.04]) for _ in range(ROWS)]
        ys = [round(1.5 + 0.8 * x + self.rng.gauss(0, u), 4) for x, u in zip(xs, us, strict=True)]
        kind, scale = self.rng.choice(["residuals", "weighted", "monte-carlo"]), self.rng.choice(self.singles)
        x = self.lab.given(self.name(), xs)
        y = self.lab.given(self.name(), ys, **({} if kind == "residuals" else {"u": us}))
        points = [GTC.ureal(*pair) for pair in zip(ys, us, strict=True)]
        if kind == "residuals":
            line = type_a.line_fit(xs, ys)
        else:
            line = type_b.line_fit_wls(xs, points) if kind == "weighted" else type_b.line_fit(xs, points)
        scaled = self.rng.random() < 0.5
        y = self.lab.derive(self.name(), y * scale.ours) if scaled else y
        fit = self.lab.fit(x, y, names=(self.name(), self.name()), weighted=kind == "weighted")
        b, a = (parameter * (scale.theirs if scaled else 1) for parameter in line.a_b)
        self.keep(fit[0], a)
        self.keep(fit[1], b)
        self.keep(fit.y_at(self.name(), 2.5), 2.5 * a + b)
        if kind == "residuals" and not scaled:
            self.keep(fit.x_at(self.name(), self.lab.given(self.name(), [4.1, 4.12])), line.x_from_y([4.1, 4.12]))

    def build(self):
        self.reading()
        self.rng.choice([self.repeated, self.sweep])()
        starts = [self.reading, self.counted, self.temperature, self.angle, self.repeated, self.sweep]
        steps = [self.level, self.python_function, self.nominal, self.weighted_mean, self.fit]
        usual = [self.formula, self.column, self.statistic]
        for _ in range(9):
            self.rng.choice(self.rng.choice([starts, steps, usual, usual, usual]))()


def by_monte_carlo(quantity):
    return any(isinstance(node.step, Simulation) for node in quantity.u.node.lineage)


@pytest.mark.parametrize("seed", range(60))
def test_every_result_and_a_z_score_agree_with_gtc(seed):
    twins = Twins(seed)
    twins.build()
    # x/x and the like have no uncertainty left, and are refused.
    kept = [x for x in twins.singles if GTC.uncertainty(x.theirs) > 1e-7]
    uncertainties = [x.ours.u for x in kept]
    solution = simulate_once(twins.lab._model)
    assert not twins.lab._graph.refusals
    for x, u in zip(kept, uncertainties, strict=True):
        assert solution.value(x.ours.node) == pytest.approx(GTC.value(x.theirs), rel=1e-9)
        tolerance = 0.06 if by_monte_carlo(x.ours) else 1e-5
        assert solution.value(u.node) == pytest.approx(GTC.uncertainty(x.theirs), rel=tolerance), x.ours
    a, b = kept[-1], twins.rng.choice(kept[:-1])
    gap = a.theirs - b.theirs
    if GTC.uncertainty(gap) > 1e-7:
        z = twins.lab.z_score("z", a.ours, b.ours)
        tolerance = 0.06 if any(isinstance(node.step, Simulation) for node in z.node.lineage) else 1e-5
        assert solution.value(z.node) == pytest.approx(abs(gap.x) / gap.u, rel=tolerance, abs=1e-9)
