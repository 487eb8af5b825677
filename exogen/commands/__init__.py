"""Each command of the command line as one typed Python call."""
