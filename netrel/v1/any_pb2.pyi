from netrel.v1 import availability_pb2 as _availability_pb2
from netrel.v1 import check_pb2 as _check_pb2
from netrel.v1 import compare_pb2 as _compare_pb2
from netrel.v1 import feeder_pb2 as _feeder_pb2
from netrel.v1 import importance_pb2 as _importance_pb2
from netrel.v1 import timing_pb2 as _timing_pb2
from netrel.v1 import wams_pb2 as _wams_pb2
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class AnyRequest(_message.Message):
    __slots__ = ("check", "availability", "importance", "feeder", "wams", "timing", "compare")
    CHECK_FIELD_NUMBER: _ClassVar[int]
    AVAILABILITY_FIELD_NUMBER: _ClassVar[int]
    IMPORTANCE_FIELD_NUMBER: _ClassVar[int]
    FEEDER_FIELD_NUMBER: _ClassVar[int]
    WAMS_FIELD_NUMBER: _ClassVar[int]
    TIMING_FIELD_NUMBER: _ClassVar[int]
    COMPARE_FIELD_NUMBER: _ClassVar[int]
    check: _check_pb2.CheckRequest
    availability: _availability_pb2.AvailabilityRequest
    importance: _importance_pb2.ImportanceRequest
    feeder: _feeder_pb2.FeederRequest
    wams: _wams_pb2.WamsRequest
    timing: _timing_pb2.TimingRequest
    compare: _compare_pb2.CompareRequest
    def __init__(self, check: _Optional[_Union[_check_pb2.CheckRequest, _Mapping]] = ..., availability: _Optional[_Union[_availability_pb2.AvailabilityRequest, _Mapping]] = ..., importance: _Optional[_Union[_importance_pb2.ImportanceRequest, _Mapping]] = ..., feeder: _Optional[_Union[_feeder_pb2.FeederRequest, _Mapping]] = ..., wams: _Optional[_Union[_wams_pb2.WamsRequest, _Mapping]] = ..., timing: _Optional[_Union[_timing_pb2.TimingRequest, _Mapping]] = ..., compare: _Optional[_Union[_compare_pb2.CompareRequest, _Mapping]] = ...) -> None: ...

class AnyResponse(_message.Message):
    __slots__ = ("check", "availability", "importance", "feeder", "wams", "timing", "compare")
    CHECK_FIELD_NUMBER: _ClassVar[int]
    AVAILABILITY_FIELD_NUMBER: _ClassVar[int]
    IMPORTANCE_FIELD_NUMBER: _ClassVar[int]
    FEEDER_FIELD_NUMBER: _ClassVar[int]
    WAMS_FIELD_NUMBER: _ClassVar[int]
    TIMING_FIELD_NUMBER: _ClassVar[int]
    COMPARE_FIELD_NUMBER: _ClassVar[int]
    check: _check_pb2.CheckResponse
    availability: _availability_pb2.AvailabilityResponse
    importance: _importance_pb2.ImportanceResponse
    feeder: _feeder_pb2.FeederResponse
    wams: _wams_pb2.WamsResponse
    timing: _timing_pb2.TimingResponse
    compare: _compare_pb2.CompareResponse
    def __init__(self, check: _Optional[_Union[_check_pb2.CheckResponse, _Mapping]] = ..., availability: _Optional[_Union[_availability_pb2.AvailabilityResponse, _Mapping]] = ..., importance: _Optional[_Union[_importance_pb2.ImportanceResponse, _Mapping]] = ..., feeder: _Optional[_Union[_feeder_pb2.FeederResponse, _Mapping]] = ..., wams: _Optional[_Union[_wams_pb2.WamsResponse, _Mapping]] = ..., timing: _Optional[_Union[_timing_pb2.TimingResponse, _Mapping]] = ..., compare: _Optional[_Union[_compare_pb2.CompareResponse, _Mapping]] = ...) -> None: ...
