"""What the scenario and plan models share."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, model_validator

MAX_TEXT_LENGTH = 10_000

Amount = Annotated[float, Field(ge=0)]
Positive = Annotated[float, Field(gt=0)]
Price = Annotated[float, Field(ge=0, le=10**12)]  # bounded, so that a plan's cost cannot overflow
Count = Annotated[int, Field(ge=0)]


class Model(BaseModel):
    """Immutable; misspelt fields and NaN are errors; a null field counts as absent."""

    # Any limit on length makes pydantic refuse half a surrogate pair, which JSON can hold but UTF-8 cannot.
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_max_length=MAX_TEXT_LENGTH)

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, raw: Any) -> Any:
        return {key: value for key, value in raw.items() if value is not None} if isinstance(raw, dict) else raw
