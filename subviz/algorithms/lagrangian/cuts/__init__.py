"""Chvátal and Gomory's {0, ½}-cuts, which close most of the gap that the levels leave.

Call a client and a benefit a demand, and let x be 1 if the client gets at least that. Then x ≤ 1, and x ≤ Σ yⱼ over
the sites that offer so much. Add both up over an odd number of demands, halve, and round: Σ x ≤ side + Σ aⱼyⱼ. It
holds for every set, but not for shares of ½ around a ring of odd length.

So a toll μ ≥ 0 times the cut's slack may be added to f. It raises the price of site j by μaⱼ, and takes μ from the
benefits that meet each demand. As with the levels, any tolls give a valid bound.
"""
