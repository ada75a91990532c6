"""`python -m roadproof`."""

from roadproof.cli.main import main

main()
