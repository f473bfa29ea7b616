"""The error that every loader raises."""


class InputError(Exception):
    """A file or download cannot be used. The message names the cause and the cure."""
