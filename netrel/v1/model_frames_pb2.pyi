from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Optional as _Optional

DESCRIPTOR: _descriptor.FileDescriptor

class PmuLayout(_message.Message):
    __slots__ = ("phasors", "analogs", "digital_words", "float_phasors", "float_analogs", "float_frequency")
    PHASORS_FIELD_NUMBER: _ClassVar[int]
    ANALOGS_FIELD_NUMBER: _ClassVar[int]
    DIGITAL_WORDS_FIELD_NUMBER: _ClassVar[int]
    FLOAT_PHASORS_FIELD_NUMBER: _ClassVar[int]
    FLOAT_ANALOGS_FIELD_NUMBER: _ClassVar[int]
    FLOAT_FREQUENCY_FIELD_NUMBER: _ClassVar[int]
    phasors: int
    analogs: int
    digital_words: int
    float_phasors: bool
    float_analogs: bool
    float_frequency: bool
    def __init__(self, phasors: _Optional[int] = ..., analogs: _Optional[int] = ..., digital_words: _Optional[int] = ..., float_phasors: _Optional[bool] = ..., float_analogs: _Optional[bool] = ..., float_frequency: _Optional[bool] = ...) -> None: ...
