"""The kinds of question, one a file. Each says what it expects and how that is worked out."""
