"""Logs as one JSON object a line, which also keeps a caller's text from passing for a line of its own."""

import json
import logging
import sys
from collections.abc import Iterable
from datetime import UTC, datetime

_log = logging.getLogger("netrel.service")


def log_event(event: str, level: int = logging.INFO, /, **fields: object) -> None:
    """Log that something happened. Models, job ids and secrets are never among the fields."""
    _log.log(level, event, extra={"fields": fields})


def log_fault(event: str, error: Exception, **fields: object) -> None:
    """Log an error that netrel did not expect, with its traceback."""
    _log.error(event, exc_info=error, extra={"fields": fields})


def log_as_json(level: str, secrets: Iterable[str | None] = ()) -> None:
    """Send this process's logs to standard error. Libraries say only what is wrong, and secrets are blanked."""
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_JsonFormatter([secret for secret in secrets if secret]))
    number = logging.getLevelNamesMapping()[level.upper()]
    logging.basicConfig(level=max(number, logging.WARNING), handlers=[handler], force=True)
    logging.getLogger("netrel").setLevel(number)
    logging.captureWarnings(True)


class _JsonFormatter(logging.Formatter):
    def __init__(self, secrets: list[str]) -> None:
        super().__init__()
        self._secrets = secrets

    def format(self, record: logging.LogRecord) -> str:
        line = {"event": record.getMessage(), **getattr(record, "fields", {})}
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        header = {"time": time, "level": record.levelname.lower(), "pid": record.process}
        return json.dumps(header | {name: self._blanked(value) for name, value in line.items()})

    def _blanked(self, value: object) -> object:
        if value is None or isinstance(value, int | float):
            return value
        text = str(value)
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return text
