"""What holds a reducer and brings its torque in and out."""
