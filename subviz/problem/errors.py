"""The two ways in which work ends early on purpose."""


class InputError(ValueError):
    """Bad input. The message is written for the user: it names the place and the remedy."""


class Stopped(Exception):
    """Ends a run from any depth. The argument is the run's `stop_reason`."""
