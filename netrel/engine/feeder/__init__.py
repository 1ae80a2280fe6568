"""Faults, protection and restoration on a radial network, in a few sweeps over its tree."""
