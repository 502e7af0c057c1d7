"""Stimulates and observes an on-board unit through its ports, and in no other way."""
