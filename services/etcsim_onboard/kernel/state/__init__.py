"""What every part depends on: the time, the position, the mode, brake demands and the logs."""
