"""The wavy track that balls run in: its curve, where it crosses itself, its cams and its picture."""
