"""What the scenario and plan models share."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator
from pydantic_core import PydanticCustomError

MAX_TEXT_LENGTH = 10_000


def _not_vanishing(value: float) -> float:
    if value < 1e-9:
        raise PydanticCustomError("too_small", "Input should be at least 0.000000001")
    return value


# Bounded, so that no time or cost can overflow.
LARGEST = 1e100
Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Coordinate = Annotated[float, Field(ge=-1e15, le=1e15)]
Positive = Annotated[float, Field(gt=0, le=LARGEST), AfterValidator(_not_vanishing)]
Price = Annotated[float, Field(ge=0, le=10**12)]
Count = Annotated[int, Field(ge=0, le=10**18)]


class Model(BaseModel):
    """Immutable; misspelt fields and NaN are errors; a null field counts as absent."""

    # Any limit on length makes pydantic refuse half a surrogate pair, which JSON can hold but UTF-8 cannot.
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, str_max_length=MAX_TEXT_LENGTH)

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, raw: Any) -> Any:
        return {key: value for key, value in raw.items() if value is not None} if isinstance(raw, dict) else raw
