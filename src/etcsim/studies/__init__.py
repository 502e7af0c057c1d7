"""What takes many runs or many calculations: random railways, curves, variants."""
