"""The compact layout: a hollow crank on the motor's shaft, and an output flange to ISO 9409-1."""
