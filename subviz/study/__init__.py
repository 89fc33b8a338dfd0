"""Many runs: grids, executors, tables and profiles."""
