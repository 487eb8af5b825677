"""One module for each screen. `exogen.app.site` lists their addresses, and imports each when it is first needed."""

from exogen.grader_import import import_grader

import_grader()
