"""Running students' notebooks, confined."""
