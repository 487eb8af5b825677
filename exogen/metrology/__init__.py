"""Units, uncertainties, fits and rounding: pure functions, no input or output."""
