"""Lineside electronic units and their balises."""
