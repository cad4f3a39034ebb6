"""How a run talks to the command that started it. Importing this module does not load Dagster."""


class Reporter:
    """Ignores everything, which suits runs under the daemon."""

    def advance(self, step: str, done: int, total: int) -> None:
        """Report that `done` of a step's `total` parts are finished."""

    def say(self, sentence: str) -> None:
        """Report something that should not wait for the end of the run."""

    def result(self, result: object) -> None:
        """Hand over what a step produced. Steps return no values, so that no I/O manager has to store one."""
