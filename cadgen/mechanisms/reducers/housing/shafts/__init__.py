"""A cup with two covers, and a keyed shaft out of each."""
