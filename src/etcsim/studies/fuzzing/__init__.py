"""Random railways, run in search of a safety violation, a crash or a deadlock."""
