"""Solids as triangles, for the outputs and for verification."""
