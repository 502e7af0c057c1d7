"""A recording as files for other tools: CSV tables, and juridical files."""
