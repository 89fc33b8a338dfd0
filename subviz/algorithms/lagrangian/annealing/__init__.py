"""Good sets of sites for a large location or coverage instance, by simulated annealing and recombination."""
