"""How a run tells of its progress."""


class Observer:
    """Says nothing. Subclass it to show or log what a run is doing."""

    def note(self, text: str) -> None:
        """A line of information, such as the size of a space."""

    def warn(self, text: str) -> None:
        """Something went wrong, but the run goes on."""

    def advanced(self, share: float) -> None:
        """This share of the search is done."""
