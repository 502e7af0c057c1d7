"""A line as a plain table of position, speed, gradient and stop, in CSV or xlsx."""
