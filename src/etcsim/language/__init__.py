"""The ERTMS/ETCS language (SUBSET-026 chapters 6, 7 and 8)."""
