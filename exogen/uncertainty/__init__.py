"""Uncertainties, as more nodes of the graph: type A, type B, propagation, Monte-Carlo and fits."""
