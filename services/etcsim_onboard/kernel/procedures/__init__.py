"""The procedures of SUBSET-026 chapter 5."""
