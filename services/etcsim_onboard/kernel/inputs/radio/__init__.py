"""Sessions with RBCs, and what the unit tells them (SUBSET-026 3.5, 3.6.5, 3.16.3)."""
