"""The `etcsim` command."""
