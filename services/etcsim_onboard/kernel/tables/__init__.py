"""The tables of SUBSET-026 chapter 4, as data."""
