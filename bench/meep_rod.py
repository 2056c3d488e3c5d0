"""Times Meep's stepping on the glass rod, or ball. Usage: meep_rod.py tm|te|maxwell3d RESOLUTION STEPS ABSORBER_CELLS

The last line of output is JSON: {"version", "cells", "steps", "seconds"}.
"""
import json
import os
import sys
import time

import meep as mp

physics, resolution, steps, absorber_cells = sys.argv[1], *map(int, sys.argv[2:5])
mp.verbosity(0)
absorber = absorber_cells / resolution
side = 2.5 + 2 * absorber
depth = side if physics == "maxwell3d" else 0
glass = mp.Medium(epsilon=2.25)

simulation = mp.Simulation(
    cell_size=mp.Vector3(side, side, depth),
    resolution=resolution,
    boundary_layers=[mp.PML(absorber)],
    geometry=[(mp.Sphere if depth else mp.Cylinder)(radius=0.5, material=glass)],
    sources=[
        mp.Source(
            mp.GaussianSource(0.9, fwidth=1.6, is_integrated=True),
            component=mp.Ez if physics == "tm" else mp.Ey,
            center=mp.Vector3(-1.25),
            size=mp.Vector3(0, side, depth),
        )
    ],
)
span = 2 if depth else 0
box = [mp.FluxRegion(mp.Vector3(x), mp.Vector3(0, 2, span), weight=x) for x in (-1, 1)]
box += [mp.FluxRegion(mp.Vector3(0, y), mp.Vector3(2, 0, span), weight=y) for y in (-1, 1)]
box += [mp.FluxRegion(mp.Vector3(0, 0, z), mp.Vector3(2, 2), weight=z) for z in (-1, 1) if depth]
simulation.add_flux(0.9, 0.8, 9, *box)
# Meep makes its monitors only when a run starts.
simulation.run(until=0)
simulation.fields.step()

# Stepping the fields directly spares Meep its Python run loop.
started = time.perf_counter()
for _ in range(steps):
    simulation.fields.step()
seconds = time.perf_counter() - started

cells = round(side * resolution) ** (3 if depth else 2)
print(json.dumps({"version": mp.__version__, "cells": cells, "steps": steps, "seconds": seconds}), flush=True)
# Leaving this way skips the line that Meep prints at exit.
os._exit(0)
