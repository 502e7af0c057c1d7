"""What a train must not do, whatever it was told."""
