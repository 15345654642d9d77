"""Rating one gearbox."""

from typing import Any

from optimizer.api.sources import Source, load_design
from optimizer.inputs.design import Design
from optimizer.outputs.rating import calculation_sheet, rating_record


class Rating(dict[str, Any]):
    """What `gearfront rate --json` prints. A notebook shows it as the calculation sheet."""

    @property
    def sheet(self) -> str:
        """What `gearfront rate` prints."""
        return calculation_sheet(self)

    def _repr_html_(self) -> str:
        from html import escape

        warnings = (f"warning: {text}" for text in self["warnings"])
        return "<pre>" + escape("\n".join([self.sheet, *warnings])) + "</pre>"


def rate(design: Design | Source) -> Rating:
    """Rate a design, a design file or its tables as a dict. `passes` holds the verdict."""
    return Rating(rating_record(load_design(design)))
