"""Marking a class: which text answers each question, which code is run, and which sheets need marking again."""
