"""The ways in which work ends early without a fault of ours."""


class InputError(ValueError):
    """Bad input. The message is written for the user: it names the place and the remedy."""


class Stopped(Exception):
    """Ends a run from any depth. The argument is the run's `stop_reason`."""


class Misuse(InputError):
    """A method has given the public `Search` something that it cannot take."""

    def __init__(self, message: str, function: object = None) -> None:
        """`function` is the one at fault, if it is no longer running."""
        super().__init__(message)
        self.function = function


class BackendError(RuntimeError):
    """A back end did not solve a BIP, or a method failed. The run keeps what it has. The message is for the user."""
