"""The rating of one gearbox: a record of every figure, and the calculation sheet made from it."""

from optimizer.outputs.rating.record import rating_record
from optimizer.outputs.rating.sheet import calculation_sheet

__all__ = ["calculation_sheet", "rating_record"]
