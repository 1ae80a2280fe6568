"""Algorithms on integer and float arrays. Nothing here knows ids, files or protos."""
