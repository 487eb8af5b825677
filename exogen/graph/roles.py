"""What a node may be."""

from enum import Enum, auto


class Role(Enum):
    """What a node is. Marking and publishing go by this, never by a name or a caption."""

    TRUE_VALUE = auto()  # what the simulated readings scatter around; no student sees it
    READING = auto()
    VARIABLE = auto()  # a symbol with no value on the sheet
    RESOLUTION = auto()  # an instrument's last digit
    SPECIFICATION = auto()  # another figure stated about an instrument
    DERIVED = auto()  # by the author's formula
    COMPUTED = auto()  # by the author's Python function
    COPY = auto()  # another node's value, with another uncertainty or none
    COUNT = auto()  # of a series' values
    RANK = auto()
    DIGIT_COUNT = auto()
    ROW = auto()  # one value of a series
    SELECTION = auto()  # a series with one value more or less
    MEAN = auto()
    WEIGHTED_MEAN = auto()
    WEIGHTS = auto()
    SUM = auto()
    EXTREME = auto()  # the largest or the smallest value of a series
    DEVIATION = auto()  # a series' standard deviation
    FIT = auto()  # all the parameters of a fit, as one array
    SLOPE = auto()
    INTERCEPT = auto()
    PARAMETER = auto()  # of a curve
    RESIDUALS = auto()
    GOODNESS = auto()  # χ², reduced or not
    UNCERTAINTY = auto()  # standard, expanded or relative, or a half-width
    PROPAGATED = auto()  # an uncertainty that comes from those of a formula's inputs
    TERM = auto()  # what one of several inputs brings to an uncertainty
    CORRELATION = auto()
    SENSITIVITY = auto()
    COVERAGE_FACTOR = auto()
    SHARE = auto()  # of a variance
    Z_SCORE = auto()
    RELATIVE_DEVIATION = auto()
