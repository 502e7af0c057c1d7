"""The stated limits of a scenario and of a file to import. All lie well above real use."""

from typing import Final

FILE_BYTES: Final = 64 * 2**20
NESTING: Final = 40
ALIASED_VALUES: Final = 200_000
"""How many values the aliases of one YAML file may stand for."""
MISTAKES_SHOWN: Final = 100
WARNINGS_SHOWN: Final = 20

NAME_CHARACTERS: Final = 120
TRACK_M: Final = 20_000_000
NETWORK_M: Final = 100_000_000
SIGNALS: Final = 50_000
TRAINS: Final = 20_000
CALLS: Final = 1_000_000
"""The stops of all trains together."""
RESTRICTIONS: Final = 127
"""In force at once: the values of NID_TSR that balises may use (SUBSET-026 7.5.1.99)."""
DURATION_S: Final = 14 * 86_400
