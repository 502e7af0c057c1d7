"""Turns lines and trains in other formats into scenarios."""
