"""Jinja, for the layouts in templates/ that are not HTML."""

import jinja2

from exogen.messages import TEMPLATES, say


def text_templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.filters["lines"] = str.splitlines
    environment.globals["say"] = say
    return environment
