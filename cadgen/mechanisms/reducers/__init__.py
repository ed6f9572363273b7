"""The reducers, and what only they share."""
