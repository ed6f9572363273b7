"""The files that are made of a design and its model. Nothing here knows a particular mechanism."""
