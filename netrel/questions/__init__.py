"""What can be asked and what comes back: a request and a result for each question. Types only, quick to import."""
