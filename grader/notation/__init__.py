"""Grammars for what students write. Nothing here evaluates a student's text as code."""
