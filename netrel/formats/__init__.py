"""Reads models from files and graphs, and writes model files. Each reader is imported when it is first needed."""

from netrel.formats.loading import load
from netrel.formats.networkx_graph import from_networkx
from netrel.formats.saving import save

__all__ = ["from_networkx", "load", "save"]
