"""Everything of a train but its ETCS kernel: the vehicle, its sensors and its radio."""
