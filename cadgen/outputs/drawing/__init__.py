"""The assembly drawing: a dimensioned section with its parts list, as SVG and DXF."""
