"""Integrals of a reliability curve, and what its ends do."""
