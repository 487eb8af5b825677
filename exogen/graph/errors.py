"""What a model can get wrong."""


class ModelError(Exception):
    """A fault in a model. Whoever loads the model adds the file and the line."""

    def __init__(self, cause: str, remedy: str, line: int | None = None) -> None:
        super().__init__(cause, remedy, line)
        self.cause, self.remedy, self.line = cause, remedy, line
