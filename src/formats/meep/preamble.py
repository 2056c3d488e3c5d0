"""A Phasefront scene for Meep. It prints its monitors as JSON, in Phasefront's result format.

    python3 scene.py
    mpirun -np 8 python3 scene.py

Both programs have c = 1, and count frequency in cycles per unit time.
"""
import cmath
import json
import math
import os
import time

# Meep prints as it goes. That is sent to standard error, which leaves standard output to the result.
OUTPUT = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)

import meep as mp
import numpy as np

COURANT = 0.5


def corners(points):
    return [mp.Vector3(*point) for point in points]


def debye(strength, time):
    """Meep has no Debye pole. An overdamped resonance as fast as the time step allows tends to one, as h²."""
    omega = 0.5 * RESOLUTION / (COURANT * math.sqrt(1 + strength))
    return mp.LorentzianSusceptibility(
        frequency=omega / math.tau, gamma=omega**2 * time / math.tau, sigma=strength
    )

