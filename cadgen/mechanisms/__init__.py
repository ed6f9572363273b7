"""The mechanisms, the registry that names them, and the way from a design file to one of them."""
