"""What takes many runs or many calculations: random railways and braking curves."""
