"""What the interlocking and the RBC must agree on."""
