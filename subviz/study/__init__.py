"""Many runs: their plan, their folder, the workers that do them, and the tables and curves they give."""
