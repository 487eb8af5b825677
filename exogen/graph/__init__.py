"""An exercise as one graph of named quantities, and its evaluation on a student's readings."""
