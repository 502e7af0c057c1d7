"""What the unit gives to the juridical recorder (SUBSET-027)."""
