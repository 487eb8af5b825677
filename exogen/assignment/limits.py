"""How much one file or one student's code may take."""

from pydantic import BaseModel, ConfigDict, PositiveFloat, PositiveInt

from exogen.policy import Policy


class Limits(BaseModel):
    """The `[limits]` table of assignment.toml. A megabyte is 2**20 bytes."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    notebook_mb: PositiveFloat = 50
    zip_members: PositiveInt = 20_000
    zip_unpacked_mb: PositiveFloat = 2048
    zip_levels: PositiveInt = 2
    answer_characters: PositiveInt = Policy.answer_characters
    text_characters: PositiveInt = Policy.text_characters
    roster_students: PositiveInt = 50_000
    cell_seconds: PositiveFloat = 30
    notebook_seconds: PositiveFloat = 120
    memory_mb: PositiveInt = 2048
    output_mb: PositiveFloat = 1
