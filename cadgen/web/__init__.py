"""The local page of `cadgen serve`."""
