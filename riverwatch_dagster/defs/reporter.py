"""The resource through which a run shows its progress. Importing it does not load Dagster."""


class Reporter:
    """Whoever is watching a run from a terminal. Under the daemon nobody is."""

    def advance(self, step: str, done: int, total: int) -> None:
        """`done` of a step's `total` parts are finished."""

    def say(self, sentence: str) -> None:
        """Something that should not wait for the end."""
