"""The reduced problem BIP(Q⁺, S⁰, S¹) and its solvers."""
