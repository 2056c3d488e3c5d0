"""A Phasefront scene for Meep. It prints its monitors as JSON, in Phasefront's result format.

    python3 scene.py
    mpirun -np 8 python3 scene.py

Both programs have c = 1, and count frequency in cycles per unit time.
"""
import cmath
import itertools
import json
import math
import os
import time

# Meep prints as it goes. That is sent to standard error, which leaves standard output to the result.
OUTPUT = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)

import meep as mp
import numpy as np


def corners(points):
    return [mp.Vector3(*point) for point in points]


def debye(strength, time):
    """Meep has no Debye pole. An overdamped resonance as fast as the time step allows tends to one, as h²."""
    omega = 0.5 * RESOLUTION / (COURANT * math.sqrt(1 + strength))
    return mp.LorentzianSusceptibility(
        frequency=omega / math.tau, gamma=omega**2 * time / math.tau, sigma=strength
    )


def graded(profile, centre):
    """A material function. `profile` gives ε, μ and σ from x, y, z, and the distance r from `centre`."""

    def medium(point):
        # Past the domain's sides a material runs straight on.
        at = mp.Vector3(*[min(max(point[a], MIN[a]), MAX[a]) - SHIFT[a] for a in AXES])
        epsilon, mu, sigma = profile(*np.array([*at, (at - centre).norm()]))
        return mp.Medium(epsilon=epsilon, mu=mu, D_conductivity=sigma / epsilon)

    return medium


def sech(x):
    return 1 / np.cosh(x)


def step(x):
    return 1.0 if x >= 0 else 0.0

