"""Train detection, points, routes and signals."""
