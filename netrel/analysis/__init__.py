"""One module for each question: a request goes in and a typed result comes out, with no side effects."""
