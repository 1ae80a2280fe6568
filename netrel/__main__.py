"""Runs the command line as `python -m netrel`."""

from netrel.cli.main import main

if __name__ == "__main__":
    main()
