"""Opens up the crowded middle that stress leaves in a large grid, by springs and mutual repulsion.

Fruchterman and Reingold's forces are used, with the repulsion of all pairs summed on a mesh by FFT.
"""

import math

import numpy as np
from scipy import fft
from scipy.spatial import KDTree

from netrel.engine.arrays import Ints
from netrel.report.drawing.shapes import Places

_ROUNDS = 250
_CELLS_PER_NODE = 6
_USUAL_GAP = 0.6


def spread_out(places: Places, tails: Ints, heads: Ints) -> Places:
    """Return places with more even room round each node. Each link is given once in each direction."""
    count = len(places)
    cells = math.ceil(math.sqrt(_CELLS_PER_NODE * count))
    kernel = _repulsion_spectrum(cells)
    rng = np.random.default_rng(0)
    reach = 3 * math.sqrt(count)
    places = (places - places.mean()) * reach / places.std()
    for step in np.geomspace(reach / 8, reach / 400, _ROUNDS):
        links = places[heads] - places[tails]
        pull = links * np.abs(links)
        force = np.bincount(tails, pull.real, count) + 1j * np.bincount(tails, pull.imag, count)
        force += _repulsion(places, cells, kernel, complex(*rng.random(2)))
        stiffness = np.bincount(tails, 2 * np.abs(links), count) + 1e-9
        moves = force / stiffness
        places = places + moves * np.minimum(0.9, step / (np.abs(moves) + 1e-9))
    points = np.column_stack([places.real, places.imag])
    gaps = KDTree(points).query(points, k=[2])[0]
    return places * _USUAL_GAP / float(np.median(gaps))


def _repulsion_spectrum(cells: int) -> Places:
    size = fft.next_fast_len(2 * cells + 2)
    steps = np.fft.fftfreq(size, 1 / size)
    offsets = steps[:, None] + 1j * steps
    spectrum: Places = fft.fft2((offsets / np.maximum(np.abs(offsets) ** 2, 1)).astype(np.complex64))
    return spectrum


def _repulsion(places: Places, cells: int, kernel: Places, shift: complex) -> Places:
    """The mesh is shifted each time, since nodes in one cell do not feel each other."""
    width = max(np.ptp(places.real), np.ptp(places.imag)) / cells
    on_mesh = (places - complex(places.real.min(), places.imag.min())) / width + shift
    cell = on_mesh.real.astype(np.int64) * len(kernel) + on_mesh.imag.astype(np.int64)
    crowd = np.bincount(cell, minlength=kernel.size).reshape(kernel.shape).astype(np.float32)
    push: Places = fft.ifft2(fft.fft2(crowd) * kernel).ravel()[cell] / width
    return push
