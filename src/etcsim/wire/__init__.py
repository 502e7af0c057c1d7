"""What services send each other, generated from proto/ by `make proto`."""
