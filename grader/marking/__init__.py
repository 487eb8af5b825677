"""The rules of marking."""
