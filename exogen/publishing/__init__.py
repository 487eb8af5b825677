"""From sheets to documents: notebooks, worksheets and keys."""
