"""Each command of the command line as one typed Python call."""

from exogen.grader_import import import_grader

import_grader()
