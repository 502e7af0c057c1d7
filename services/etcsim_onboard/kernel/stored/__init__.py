"""What the trackside has said, each kind kept by a part of its own."""
