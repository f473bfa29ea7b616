"""The errors that reach users. Each message names the cause and the cure."""


class KbError(Exception):
    """Something that the user can put right."""


class QueryError(KbError):
    """A query was refused, failed or ran out of time."""


class NotFoundError(KbError):
    """The store holds no such tablet, sign, numeral, note or question."""
