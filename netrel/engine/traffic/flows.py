"""What links carry when each station sends over its first intact route, with and without a link failure."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from netrel.engine.arrays import Floats, Ints
from netrel.engine.traffic.buffers import log_delivered
from netrel.progress import report_progress

INTACT = -1


@dataclass(frozen=True, slots=True, eq=False)
class Channels:
    """How the bytes that links carry each period load them."""

    bits_per_byte_second: float
    """8 × periods a second."""
    bits_per_second: Floats
    buffer_frames: Floats
    own_loads: Floats
    """NaN where the load follows from the bytes."""
    delay_loads: Floats
    """Added to the load of a link that carries anything."""

    def loads(self, carried: Floats, links: Ints | slice = slice(None)) -> Floats:
        """Return the loads of `links` when they carry these bytes."""
        offered = self.bits_per_byte_second * carried / self.bits_per_second[links]
        own = self.own_loads[links]
        return np.where(np.isnan(own), offered + np.where(carried > 0, self.delay_loads[links], 0), own)

    def loads_at(self, bits_per_second: Floats, carried: Floats) -> Floats:
        """Return the loads at other bandwidths. An own load scales with the present one: NaN if that is unknown."""
        resized = replace(self, bits_per_second=bits_per_second).loads(carried)
        return np.where(np.isnan(self.own_loads), resized, resized * (self.bits_per_second / bits_per_second))


class Worst(NamedTuple):
    """The worst value in each place, and the first link whose failure gives it, or `INTACT`."""

    values: Floats
    failures: Ints


class Flows:
    """Routes are numbered station by station, each station's in order of preference."""

    def __init__(self, routes: Sequence[Ints], stations: Ints, station_bytes: Floats, channels: Channels) -> None:
        self.stations, self.channels = stations, channels
        self.route_bytes = station_bytes[stations]
        self._station_count = len(station_bytes)
        links = np.concatenate([np.empty(0, np.int64), *routes])
        starts = np.cumsum([0, *map(len, routes)])
        shape = len(routes), len(channels.buffer_frames)
        self.by_route = csr_array((np.ones(len(links)), links, starts), shape=shape)
        self._by_link = self.by_route.tocsc()
        self.first_routes = self._first_intact(np.empty(0, np.int64))

    def carried(self, routes: Ints, amounts: Floats) -> Floats:
        """Return each link's total when only `routes` are in use. `amounts` has an entry for every route."""
        totals: Floats = self.by_route[routes].T @ amounts[routes]
        return totals

    def worst_cases(self) -> tuple[Worst, Worst]:
        """Return the most bytes on each link, and the greatest -log(share delivered) of each station with a route."""
        intact = self.carried(self.first_routes, self.route_bytes)
        logs_intact = log_delivered(self.channels.loads(intact), self.channels.buffer_frames)
        links = Worst(intact.copy(), np.full(len(intact), INTACT))
        stations = Worst(np.zeros(self._station_count), np.full(self._station_count, INTACT))
        self._note_losses(stations, self.first_routes, logs_intact, INTACT)
        # The failure of a link that carries nothing moves nobody.
        in_use = np.unique(self.by_route[self.first_routes].indices).tolist()
        for done, failed in enumerate(in_use):
            report_progress("link failures", done / len(in_use))
            broken = self._by_link.indices[self._by_link.indptr[failed] : self._by_link.indptr[failed + 1]]
            routes = self._first_intact(broken)
            shift = np.zeros(len(self.stations))
            shift[routes] = self.route_bytes[routes]
            shift[self.first_routes] -= self.route_bytes[self.first_routes]
            carried = intact + self.carried(np.flatnonzero(shift), shift)
            heavier = carried > links.values
            links.values[heavier], links.failures[heavier] = carried[heavier], failed
            changed, logs = np.flatnonzero(carried != intact), logs_intact.copy()
            loads = self.channels.loads(carried[changed], changed)
            logs[changed] = log_delivered(loads, self.channels.buffer_frames[changed])
            self._note_losses(stations, routes, logs, failed)
        return links, stations

    def _first_intact(self, broken: NDArray[np.integer]) -> Ints:
        whole = np.delete(np.arange(len(self.stations)), broken)
        return whole[np.diff(self.stations[whole], prepend=-1) > 0]

    def _note_losses(self, worst: Worst, routes: Ints, logs: Floats, failed: int) -> None:
        lost, stations = -(self.by_route @ logs)[routes], self.stations[routes]
        worse = lost > worst.values[stations]
        worst.values[stations[worse]], worst.failures[stations[worse]] = lost[worse], failed
