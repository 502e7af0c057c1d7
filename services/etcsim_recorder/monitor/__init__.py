"""The safety monitor. It judges true positions and speeds, and shares no logic with ETCS."""
