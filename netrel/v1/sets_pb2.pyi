from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable
from typing import ClassVar as _ClassVar, Optional as _Optional

DESCRIPTOR: _descriptor.FileDescriptor

class MinimalSet(_message.Message):
    __slots__ = ("components", "probability")
    COMPONENTS_FIELD_NUMBER: _ClassVar[int]
    PROBABILITY_FIELD_NUMBER: _ClassVar[int]
    components: _containers.RepeatedScalarFieldContainer[str]
    probability: float
    def __init__(self, components: _Optional[_Iterable[str]] = ..., probability: _Optional[float] = ...) -> None: ...
