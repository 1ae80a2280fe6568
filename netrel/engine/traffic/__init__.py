"""Routes to one center, and the load, loss and waiting on their links."""
