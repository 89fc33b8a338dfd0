"""Closing a gap that is the sum of many small local ones, each on its own.

With many sites to choose, the relaxation is fractional in scattered places. A tree would multiply their choices.
"""
