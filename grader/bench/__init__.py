"""What students measured at the bench, judged apart from their calculations. Nothing here changes a mark."""
