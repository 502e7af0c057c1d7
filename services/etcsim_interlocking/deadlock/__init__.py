"""Keeps route setting from leading trains into a deadlock."""
