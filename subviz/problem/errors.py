"""The ways in which work ends early without a fault of ours."""


class InputError(ValueError):
    """Bad input. The message is written for the user: it names the place and the remedy."""


class Stopped(Exception):
    """Ends a run from any depth. The argument is the run's `stop_reason`."""


class BackendError(RuntimeError):
    """A back end did not solve a BIP. The run ends with what it has, and the message is written for the user."""
