"""Balls in their tracks under load, and what is reported of any reducer."""
