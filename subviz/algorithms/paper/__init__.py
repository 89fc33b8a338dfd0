"""The algorithms of Uematsu, Umetani and Kawahara: a file for each box of the paper."""
