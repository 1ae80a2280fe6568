"""gRPC stubs, written by `make protos`."""
