"""Speed and distance monitoring: SUBSET-026 3.13, as in SRS 3.4.0."""
