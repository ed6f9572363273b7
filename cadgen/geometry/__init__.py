"""Rigid motions, splines and triangle meshes as plain arrays."""
