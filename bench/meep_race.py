"""Meep's scattering widths of a rod, tuned by hand, and the time that they take with the normalisation run.

Usage: meep_race.py JSON, with physics, medium, radius, frequencies, resolution, absorberCells and until.
The last line of output is JSON: {"seconds", "scattering", "absorption"}. Starting Python and Meep is not timed.
"""
import json
import os
import sys
import time

import meep as mp
import numpy as np

# The limit is 1/√2, and a little lower in a Drude metal.
COURANT = 0.69
HALF_WIDTH = 1.25
FLUX_BOX = 0.75

run = json.loads(sys.argv[1])
mp.verbosity(0)
resolution, frequencies, medium = run["resolution"], run["frequencies"], run["medium"]
absorber = run["absorberCells"] / resolution
side = 2 * (HALF_WIDTH + absorber)


def material():
    if medium == "pec":
        return mp.metal
    poles = [mp.DrudeSusceptibility(frequency=p["plasma"], gamma=p["damping"], sigma=1) for p in medium.get("poles", [])]
    return mp.Medium(epsilon=medium["epsilon"], E_susceptibilities=poles)


def simulation(geometry):
    source = mp.Source(
        mp.GaussianSource(0.9, fwidth=1.6, is_integrated=True),
        component=mp.Ez if run["physics"] == "tm" else mp.Ey,
        center=mp.Vector3(2 / resolution - HALF_WIDTH),
        size=mp.Vector3(0, side),
    )
    return mp.Simulation(
        cell_size=mp.Vector3(side, side),
        resolution=resolution,
        Courant=COURANT,
        boundary_layers=[mp.PML(absorber)],
        geometry=geometry,
        sources=[source],
        k_point=mp.Vector3(),
    )


def add_box(sim):
    """The entry side comes first. Each flux counts outwards."""
    across = [mp.FluxRegion(mp.Vector3(s * FLUX_BOX), mp.Vector3(0, 2 * FLUX_BOX), weight=s) for s in (-1, 1)]
    along = [mp.FluxRegion(mp.Vector3(0, s * FLUX_BOX), mp.Vector3(2 * FLUX_BOX), weight=s) for s in (-1, 1)]
    return [sim.add_flux(frequencies, region) for region in across + along]


def advance(sim, until):
    """Stepping the fields directly spares Meep its Python run loop."""
    # A run of no length sets up the fields and the monitors.
    sim.run(until=0)
    for _ in range(round(until * resolution / COURANT)):
        sim.fields.step()


def outflow(box):
    return sum(np.array(mp.get_fluxes(face)) for face in box)


started = time.perf_counter()
empty = simulation([])
box = add_box(empty)
advance(empty, run["normalisationUntil"])
incident = [empty.get_flux_data(face) for face in box]
intensity = -np.array(mp.get_fluxes(box[0])) / (2 * FLUX_BOX)

full = simulation([mp.Cylinder(radius=run["radius"], material=material())])
scattered = add_box(full)
total = add_box(full) if medium != "pec" and "poles" in medium else []
for face, data in zip(scattered, incident):
    full.load_minus_flux_data(face, data)
advance(full, run["until"])
widths = {"scattering": outflow(scattered) / intensity, "absorption": -outflow(total) / intensity}
seconds = time.perf_counter() - started

print(json.dumps({"seconds": seconds, **{name: list(values) for name, values in widths.items()}}), flush=True)
# Leaving this way skips the line that Meep prints at exit.
os._exit(0)
