"""Radio block centres for Levels 2 and 3."""
