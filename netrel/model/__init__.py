"""Immutable, validated inputs: one module for each kind of model."""
