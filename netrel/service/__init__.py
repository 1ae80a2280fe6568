"""The gRPC server and client, and what stands between them and the questions: queues, workers and caches."""
