"""From bits to checked information, and the radio sessions that carry it."""
