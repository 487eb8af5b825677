"""Layouts and message catalogues."""
