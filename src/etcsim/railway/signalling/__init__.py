"""What the interlocking, the LEUs and the RBCs must agree on."""
