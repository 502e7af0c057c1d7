"""The safety monitor: an independent judge, which works from where trains really are."""
