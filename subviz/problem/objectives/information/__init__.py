"""Information: what noisy sensors tell about all that they are correlated with."""
