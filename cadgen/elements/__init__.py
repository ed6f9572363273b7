"""Machine elements as plain maths, with no CAD kernel and nothing of any one mechanism."""
