"""What may brake or trip the train: speed and distance, unintended movement, radio silence."""
