"""Marks going out, one platform a file."""
