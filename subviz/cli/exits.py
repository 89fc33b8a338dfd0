"""Exit codes. A result gives 0, also at a time limit."""

BACKEND_FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130
