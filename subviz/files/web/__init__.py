"""Web pages that are one file each, and ask for nothing else."""
