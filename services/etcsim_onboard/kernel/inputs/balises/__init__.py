"""From telegrams to balise group messages (SUBSET-026 3.4, 3.16.2)."""
