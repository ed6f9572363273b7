"""The report: one page, with a 3D view, that works offline."""
