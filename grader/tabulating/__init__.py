"""Working out the answer table. Every range comes from the question, and every mark and sentence from the marker."""

from grader.tabulating.entries import answer_table
from grader.tabulating.lines import numbers_in
from grader.tabulating.units import unit_meanings

__all__ = ["answer_table", "numbers_in", "unit_meanings"]
