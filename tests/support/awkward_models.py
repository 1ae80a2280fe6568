"""A model of each kind in which every name looks like markup, a formula or a terminal code."""

from netrel.model.base import Model

TAG = '</script><img src=x onerror="document.title=1">'
FORMULA = "=1+1"
MATH = r"_$\frac{$ & '"
CODES = "[red]\x1b[2J北京"
NAMES = (TAG, FORMULA, MATH, CODES)

_RATES = {"failures_per_year": 0.5, "repair_hours": 4}
_RING = [{"id": name, "from_node": name, "to_node": NAMES[index - 1]} for index, name in enumerate(NAMES)]
_BODIES = {
    "network": {"links": _RING, "link_defaults": _RATES, "sources": [CODES]},
    "blocks": {
        "components": [{"id": name, "capacity": 5, **_RATES} for name in NAMES],
        "structure": {"series": [TAG, {"parallel": [FORMULA, MATH, CODES]}]},
    },
    "feeder": {
        "sources": [CODES],
        "switching_hours": 1,
        "branches": [{**link, **_RATES, "to_device": "fuse"} for link in _RING[1:]],
        "loads": [{"id": name, "node": name, "customers": 10} for name in NAMES],
    },
    "wams": {
        "center": CODES,
        "frames_per_second": 50,
        "links": _RING,
        "link_defaults": {**_RATES, "bits_per_second": 1e6, "buffer_frames": 4},
        "stations": [{"id": name} for name in NAMES[:3]],
    },
    "queueing": {
        "nodes": [{"id": name, "service_time": 1} for name in NAMES],
        "arcs": _RING[1:],
        "arrivals": {"rate": 2},
    },
    "markov": {
        "states": [{"id": name, "up": name != TAG} for name in NAMES],
        "transitions": [{"from_state": link["from_node"], "to_state": link["to_node"], "rate": 2} for link in _RING],
        "initial": CODES,
    },
}


def awkward_model(kind):
    return Model.from_dict({"name": TAG, "notes": [TAG], kind: _BODIES[kind]})
