# The run. Nothing below depends on the scene.
AXES = range(len(MIN))
DIRECTIONS = [mp.X, mp.Y, mp.Z]
FIRST = SOURCES[0]
IS_PLANE = FIRST["kind"] == "plane"
SPECTRA = [f for monitor in MONITORS for f in monitor.get("frequencies", [])]
PERIOD = 1 / min(SPECTRA + [source["frequency"] for source in SOURCES])


def whole_cells(length):
    return math.ceil(length * RESOLUTION) / RESOLUTION


# Outside each open side lie a gap, which holds the plane wave's source, and then the absorber.
GAP, ABSORBER = 4 / RESOLUTION, whole_cells(max(PERIOD / 2, 12 / RESOLUTION))
# Meep's magnetic walls lie half a cell above the ends of its box.
ENDS = {"open": (-GAP - ABSORBER, GAP + ABSORBER), "pmc": (-0.5 / RESOLUTION,) * 2, "pec": (0, 0), "periodic": (0, 0)}
CELLS, LOW, HIGH, SHIFT = [], [], [], mp.Vector3()
for a, name in zip(AXES, "xyz"):
    low, high = MIN[a] + ENDS[SIDES[a][0]][0], MAX[a] + ENDS[SIDES[a][1]][1]
    exact = (high - low) * RESOLUTION
    CELLS.append(round(exact))
    if "open" not in SIDES[a] and abs(exact - CELLS[a]) > 1e-6:
        WARNINGS.append(f"Meep has rounded the domain along {name} from {exact:.6g} cells to {CELLS[a]}.")
    # Meep's box has a node at the origin, so the scene is moved into it, with any wall on its side.
    LOW.append(-(CELLS[a] // 2) / RESOLUTION)
    HIGH.append(LOW[a] + CELLS[a] / RESOLUTION)
    if SIDES[a][0] != "open":
        setattr(SHIFT, name, LOW[a] - low)
    elif SIDES[a][1] != "open":
        setattr(SHIFT, name, HIGH[a] - high)
    else:
        # Meep does not average poles, so a face on its nodes is first order. Round numbers go between them.
        setattr(SHIFT, name, (round((LOW[a] - low) * RESOLUTION) + 0.5) / RESOLUTION)
MIN, MAX = ([ends[a] + SHIFT[a] for a in AXES] for ends in (MIN, MAX))
for item in SOURCES + MONITORS:
    item.update({key: item[key] + SHIFT for key in ("at", "start", "end") if key in item})

# Meep's own copies of a shape would repeat along the open axes too.
periods = [[k * (MAX[a] - MIN[a]) for k in (-1, 0, 1)] if SIDES[a][0] == "periodic" else [0] for a in AXES]
GEOMETRY = [shape.shift(SHIFT + mp.Vector3(*move)) for shape in GEOMETRY for move in itertools.product(*periods)]


def box(low, high, axis=None, position=None):
    """The centre and size of a box or, given an axis, of its cross-section at that position."""
    low, high = ([position if a == axis else ends[a] for a in AXES] for ends in (low, high))
    return dict(center=(mp.Vector3(*low) + mp.Vector3(*high)) / 2, size=mp.Vector3(*high) - mp.Vector3(*low))


def simulation(geometry, background):
    sides = [(DIRECTIONS[a], side, SIDES[a][end]) for a in AXES for end, side in enumerate([mp.Low, mp.High])]
    is_periodic = any(kind == "periodic" for *_, kind in sides)
    sim = mp.Simulation(
        cell_size=box(LOW, HIGH)["size"],
        resolution=RESOLUTION,
        Courant=COURANT,
        geometry=geometry,
        default_material=background,
        ensure_periodicity=False,
        # Meep cannot see that a material function is magnetic or conducts.
        extra_materials=[mp.Medium(mu=2, D_conductivity=1)] if any(map(callable, MATERIALS.values())) else [],
        sources=[current for source in SOURCES for current in currents(source)],
        boundary_layers=[mp.PML(ABSORBER, direction, side) for direction, side, kind in sides if kind == "open"],
        # A plane wave goes on sideways through the absorbers, and metal behind them would short it.
        k_point=mp.Vector3() if is_periodic or IS_PLANE else False,
    )
    sim.init_sim()
    for direction, side, kind in sides:
        if kind in ("pec", "pmc"):
            sim.set_boundary(side, direction, mp.Metallic if kind == "pec" else mp.Magnetic)
    return sim


def run(sim, observers):
    each_step = [lambda sim: [observe(sim) for observe in observers]] if observers else []
    if UNTIL is not None:
        return sim.run(*each_step, until=UNTIL)
    if any(monitor["kind"] == "resonances" for monitor in MONITORS):
        return sim.run(*each_step, until_after_sources=100 * PERIOD)
    peak = 0

    def has_settled(sim):
        nonlocal peak
        if sim.fields.t % math.ceil(PERIOD * RESOLUTION / COURANT) != 0:
            return False
        energy = sim.field_energy_in_box(**box(MIN, MAX))
        peak = max(peak, energy)
        if sim.meep_time() > 1000 * PERIOD:
            WARNINGS.append("The scene was still ringing when the run ended. Set UNTIL to run for longer.")
            return True
        return energy < 1e-9 * peak

    sim.run(*each_step, until_after_sources=has_settled)

