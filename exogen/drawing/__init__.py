"""Plots and instruments, as SVG."""
