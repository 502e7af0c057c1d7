"""The two ways in which etcsim fails, each with its exit code."""

from typing import ClassVar


class EtcsimError(Exception):
    """A failure whose message is fit to show to a user as it stands."""

    exit_code: ClassVar[int] = 3


class InputError(EtcsimError):
    """Bad input. Its text says where the mistake is and what is wrong."""

    exit_code = 2


class ServiceError(EtcsimError):
    """A service, Redis or the disk failed. The message names which."""
