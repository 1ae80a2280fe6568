from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Law(_message.Message):
    __slots__ = ("exponential", "weibull")
    EXPONENTIAL_FIELD_NUMBER: _ClassVar[int]
    WEIBULL_FIELD_NUMBER: _ClassVar[int]
    exponential: Exponential
    weibull: Weibull
    def __init__(self, exponential: _Optional[_Union[Exponential, _Mapping]] = ..., weibull: _Optional[_Union[Weibull, _Mapping]] = ...) -> None: ...

class Exponential(_message.Message):
    __slots__ = ("rate",)
    RATE_FIELD_NUMBER: _ClassVar[int]
    rate: float
    def __init__(self, rate: _Optional[float] = ...) -> None: ...

class Weibull(_message.Message):
    __slots__ = ("shape", "scale")
    SHAPE_FIELD_NUMBER: _ClassVar[int]
    SCALE_FIELD_NUMBER: _ClassVar[int]
    shape: float
    scale: float
    def __init__(self, shape: _Optional[float] = ..., scale: _Optional[float] = ...) -> None: ...
