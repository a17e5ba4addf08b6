"""Lets `python -m wingvan` stand for the `wingvan` command."""

from wingvan.cli import main

main()
