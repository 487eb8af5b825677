"""The catalogue: one folder for each exercise."""
