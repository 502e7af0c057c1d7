"""One module per command. Each offers `register(app)`, and imports its work lazily."""
