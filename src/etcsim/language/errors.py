"""What the codec raises."""

from etcsim.errors import InputError


class DecodeError(InputError):
    """Bits that break the language. `bit` counts from 0, and is where `variable` begins."""

    def __init__(self, bit: int, variable: str, cause: str) -> None:
        super().__init__(bit, variable, cause)
        self.bit = bit
        self.variable = variable
        self.cause = cause

    def __str__(self) -> str:
        return f"bit {self.bit}, {self.variable}: {self.cause}"


class EncodeError(InputError):
    """A value that does not fit its variable, or content that does not fit its medium."""
