from tests.language.command_line import etcsim  # noqa: F401
