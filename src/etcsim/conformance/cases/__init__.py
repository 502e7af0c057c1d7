"""Test cases as files: their format, and how one is carried out on the bench."""
