from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from typing import ClassVar as _ClassVar

DESCRIPTOR: _descriptor.FileDescriptor

class Method(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    METHOD_UNSPECIFIED: _ClassVar[Method]
    METHOD_EXACT: _ClassVar[Method]
    METHOD_BOUNDED: _ClassVar[Method]
    METHOD_SAMPLED: _ClassVar[Method]
METHOD_UNSPECIFIED: Method
METHOD_EXACT: Method
METHOD_BOUNDED: Method
METHOD_SAMPLED: Method
