"""Exit codes. A result gives 0, also at a time limit."""

BAD_INPUT = 2
INTERRUPTED = 130
