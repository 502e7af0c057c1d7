"""The procedures of SUBSET-026 chapter 5, the authority's, and the driver's controls."""
