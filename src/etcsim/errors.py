"""The two ways in which etcsim fails, each with its exit code."""

from typing import ClassVar


class EtcsimError(Exception):
    """A failure whose message is fit to show to a user as it stands."""

    exit_code: ClassVar[int] = 3

    def __reduce__(self) -> tuple[object, ...]:
        """Crosses to another process whole, whatever arguments its class is made from."""
        return Exception.__new__, (type(self), *self.args), vars(self)


class InputError(EtcsimError):
    """Bad input. Its text says where the mistake is and what is wrong."""

    exit_code = 2


class ServiceError(EtcsimError):
    """A service, Redis or the disk failed. The message names which."""
