"""Between rows of raw variables and what they mean. One table serves both directions."""
