"""Readings that students take themselves: from what they wrote to a part that can be marked."""
