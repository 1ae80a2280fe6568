"""Small wams models for tests."""

from netrel.model.wams import Wams

LINK_DEFAULTS = {
    "availability": 0.9,
    "length_km": 100,
    "bits_per_second": 64_000,
    "buffer_frames": 4,
    "propagation_us_per_km": 5,
    "receiver_delay_us": 20,
}


def link(name, **fields):
    """A link whose id begins with the one-letter names of its ends."""
    return {"id": name, "from_node": name[0], "to_node": name[1], **fields}


def wams(links, stations, **fields):
    """A model with the center `c`. A link may be given as its id alone."""
    fields = {"center": "c", "frames_per_second": 10, "link_defaults": LINK_DEFAULTS, **fields}
    return Wams(links=[link(item) if isinstance(item, str) else item for item in links], stations=stations, **fields)
