"""Tools for working on netrel. They are not part of the package."""
