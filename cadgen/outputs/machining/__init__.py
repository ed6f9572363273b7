"""Ball-cutter programs for the grooves that a model declares."""
