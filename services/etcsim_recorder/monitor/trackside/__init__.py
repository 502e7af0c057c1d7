"""What the RBC, the LEU and the interlocking must not tell a train, or keep from it."""
