"""The `netrel` command. It reads flags and files and prints results, and holds no mathematics."""
