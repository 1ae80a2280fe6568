"""The Celery worker of a netrel service that runs on Redis."""
