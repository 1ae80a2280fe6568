"""How records are declared, checked and turned into plain data. Files, protos, flags and JSON all derive from this."""
