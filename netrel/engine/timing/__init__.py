"""Longest paths and occupancy in acyclic networks."""
