"""The package's one exception."""


class InputError(ValueError):
    """A folder, name or array is not what was expected. The message is meant for the user."""
