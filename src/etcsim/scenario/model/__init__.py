"""The scenario format, as frozen pydantic models. It imports nothing but pydantic."""
