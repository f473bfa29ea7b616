"""The errors that reach users. Each message names the cause and the cure."""


class KbError(Exception):
    """Something that the user can put right."""


class QueryError(KbError):
    """A query was refused, failed or ran out of time."""


class NotFoundError(KbError):
    """The store holds no such tablet, sign, numeral, note or question."""


class TimeLimitError(QueryError):
    def __init__(self, seconds: float) -> None:
        super().__init__(
            f"The query ran over the limit of {seconds:g} seconds. Narrow it, or use `kb query`."
        )


class BusyError(KbError):
    def __init__(self, store: str) -> None:
        super().__init__(f"Another job is running on {store}. Try again when it has finished.")


def sentence(cause: str) -> str:
    """A cause may end in a question."""
    return cause if cause.endswith("?") else f"{cause}."


def no_store(store: str) -> KbError:
    return KbError(
        f"There is no graph in {store}. Make one with `kb build`, or name another store with --db."
    )
