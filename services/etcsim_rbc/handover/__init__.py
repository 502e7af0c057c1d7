"""Handing a train from one RBC to the next (SUBSET-026 3.15.1, SUBSET-039)."""
