"""`python -m etcsim`."""

from etcsim.cli.app import main

main()
