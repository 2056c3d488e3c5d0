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
GEOMETRY = [shape.shift(SHIFT) for shape in GEOMETRY]
for item in SOURCES + MONITORS:
    if "at" in item:
        item["at"] += SHIFT


def box(low, high, axis=None, position=None):
    """The centre and size of a box or, given an axis, of its cross-section at that position."""
    low, high = ([position if a == axis else ends[a] for a in AXES] for ends in (low, high))
    return dict(center=(mp.Vector3(*low) + mp.Vector3(*high)) / 2, size=mp.Vector3(*high) - mp.Vector3(*low))


def pulse(source):
    """Phasefront's pulse, as a function of time, and when it ends."""
    width, omega = 4 / (math.tau * source["bandwidth"]), math.tau * source["frequency"]
    mean = math.exp(-((omega * width) ** 2) / 2)
    weight = cmath.rect(source["amplitude"], math.radians(source["phase"]))

    def value(t):
        delay = t - 6 * width
        wave = weight.real * (math.cos(omega * delay) - mean) / (1 - mean) + weight.imag * math.sin(omega * delay)
        return math.exp(-((delay / width) ** 2) / 2) * wave

    return value, 12 * width


def currents(source):
    if source["kind"] == "plane":
        axis = source["axis"]
        entry = MIN[axis] - GAP / 2 if source["sense"] > 0 else MAX[axis] + GAP / 2
        place = box(LOW, HIGH, axis, entry)
        shape = mp.GaussianSource(source["frequency"], fwidth=source["bandwidth"], is_integrated=True)
    else:
        place = dict(center=source["at"])
        value, end = pulse(source)
        shape = mp.CustomSource(value, start_time=0, end_time=end, center_frequency=source["frequency"])
    parts = zip("xyz", source["polarization"])
    return [mp.Source(shape, getattr(mp, source["current"] + name), amplitude=part, **place) for name, part in parts if part]


def simulation(geometry):
    sides = [(DIRECTIONS[a], side, SIDES[a][end]) for a in AXES for end, side in enumerate([mp.Low, mp.High])]
    is_periodic = any(kind == "periodic" for *_, kind in sides)
    sim = mp.Simulation(
        cell_size=box(LOW, HIGH)["size"],
        resolution=RESOLUTION,
        Courant=COURANT,
        geometry=geometry,
        default_material=BACKGROUND,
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


def add_faces(sim, frequencies):
    """A flux plane on each open side of the domain, by its axis and its outward sense."""
    return {
        (a, sense): sim.add_flux(frequencies, mp.FluxRegion(direction=DIRECTIONS[a], weight=sense, **box(MIN, MAX, a, ends[a])))
        for a in AXES
        for (sense, ends), kind in zip([(-1, MIN), (1, MAX)], SIDES[a])
        if kind == "open"
    }


def add_point(sim, field, at, frequencies):
    """Sums a field's Fourier integral at a point, between the grid's nodes."""
    total = np.zeros(len(frequencies), complex)
    omega = math.tau * np.array(frequencies)
    dt = COURANT / RESOLUTION
    lag = dt / 2 if field[0] == "H" else 0

    def observe(sim):
        total[:] += sim.get_field_point(getattr(mp, field), at).real * np.exp(1j * omega * (sim.meep_time() - lag)) * dt

    return total, observe


def run(sim, observers):
    step = [lambda sim: [observe(sim) for observe in observers]] if observers else []
    if UNTIL is not None:
        return sim.run(*step, until=UNTIL)
    if any(monitor["kind"] == "resonances" for monitor in MONITORS):
        return sim.run(*step, until_after_sources=100 * PERIOD)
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

    sim.run(*step, until_after_sources=has_settled)


def incident_run():
    """What the plane wave alone gives each monitor."""
    sim = simulation([])
    fluxes = {m["id"]: add_faces(sim, m["frequencies"]) for m in MONITORS if m["kind"] in ("scattering", "transmission")}
    strongest = max(range(3), key=lambda a: abs(FIRST["polarization"][a]))
    centre = box(MIN, MAX)["center"]
    field = FIRST["current"] + "xyz"[strongest]
    points = {m["id"]: add_point(sim, field, centre, m["frequencies"]) for m in MONITORS if m["kind"] == "phasor"}
    run(sim, [observe for _, observe in points.values()])
    incident = {}
    for name, faces in fluxes.items():
        power = -np.array(mp.get_fluxes(faces[FIRST["axis"], -FIRST["sense"]]))
        incident[name] = power, {side: sim.get_flux_data(face) for side, face in faces.items()}
    for monitor in MONITORS:
        if monitor["kind"] == "phasor":
            # The wave has its stated amplitude, and its stated phase at the origin.
            index = math.sqrt(BACKGROUND.epsilon_diag.x * BACKGROUND.mu_diag.x)
            path = index * FIRST["sense"] * (centre - SHIFT)[FIRST["axis"]]
            phase = math.tau * np.array(monitor["frequencies"]) * path + math.radians(FIRST["phase"])
            nominal = FIRST["amplitude"] * FIRST["polarization"][strongest] * np.exp(1j * phase)
            incident[monitor["id"]] = points[monitor["id"]][0] / nominal
    sim.reset_meep()
    return incident


# Each kind of monitor gives a function to call at every step, if it needs one, and a function for its result.
def flux_monitor(sim, monitor, incident):
    power, data = incident
    total, scattered = add_faces(sim, monitor["frequencies"]), add_faces(sim, monitor["frequencies"])
    for side, face in scattered.items():
        sim.load_minus_flux_data(face, data[side])
    axis, sense = FIRST["axis"], FIRST["sense"]

    def share(faces):
        return sum(np.array(mp.get_fluxes(face)) for face in faces) / power

    def result():
        if monitor["kind"] == "transmission":
            onward = [total[axis, sense]] if (axis, sense) in total else []
            return dict(reflectance=share([scattered[axis, -sense]]), transmittance=share(onward))
        area = math.prod(MAX[a] - MIN[a] for a in AXES if a != axis)
        out, lost = area * share(scattered.values()), -area * share(total.values())
        return dict(scattering=out, absorption=lost, extinction=out + lost)

    return None, result


def phasor_monitor(sim, monitor, incident):
    total, observe = add_point(sim, monitor["field"], monitor["at"], monitor["frequencies"])
    if incident is None:
        value, end = pulse({**FIRST, "amplitude": 1, "phase": 0})
        times, dt = np.linspace(0, end, 4000, retstep=True)
        waves = np.exp(1j * math.tau * np.outer(monitor["frequencies"], times))
        incident = waves @ np.array([value(t) for t in times]) * dt
    return observe, lambda: dict(re=(total / incident).real, im=(total / incident).imag)


def probe_monitor(sim, monitor, _):
    traces = {name: [] for name in ["t"] + FIELDS}

    def observe(sim):
        traces["t"].append(sim.meep_time())
        for name in FIELDS:
            traces[name].append(sim.get_field_point(getattr(mp, name), monitor["at"]).real)

    return observe, lambda: traces


def resonance_monitor(sim, monitor, _):
    observe, traces = probe_monitor(sim, monitor, None)
    low, high = monitor["band"]

    def result():
        quiet = np.array(traces()["t"]) > sim.fields.last_source_time()
        modes = []
        for name in FIELDS:
            finder = mp.Harminv(getattr(mp, name), monitor["at"], (low + high) / 2, high - low)
            finder.data, finder.data_dt = [complex(x) for x in np.array(traces()[name])[quiet]], COURANT / RESOLUTION
            modes += finder._analyze_harminv(sim, 100) if np.any(finder.data) else []
        strongest = max([abs(mode.amp) for mode in modes], default=0)
        modes = [m for m in modes if abs(m.amp) > 1e-4 * strongest and abs(m.err) < 1e-4 and low <= m.freq <= high]
        modes.sort(key=lambda mode: mode.freq)
        distinct = [b for a, b in zip([None] + modes, modes) if a is None or b.freq > 1.001 * a.freq]
        return dict(frequencies=[mode.freq for mode in distinct], q=[min(abs(mode.Q), 1e9) for mode in distinct])

    return observe, result


KINDS = dict(scattering=flux_monitor, transmission=flux_monitor, phasor=phasor_monitor, probe=probe_monitor, resonances=resonance_monitor)

mp.verbosity(0)
started = time.time()
incident = incident_run() if IS_PLANE and SPECTRA else {}
sim = simulation(GEOMETRY)
watching = [KINDS[monitor["kind"]](sim, monitor, incident.get(monitor["id"])) for monitor in MONITORS]
ready = time.time()
run(sim, [observe for observe, _ in watching if observe])
stepped = time.time()
monitors = {}
for monitor, (_, result) in zip(MONITORS, watching):
    lists = {key: monitor[key] for key in ["frequencies"] if key in monitor} | result()
    monitors[monitor["id"]] = {key: [float(x) if math.isfinite(x) else None for x in values] for key, values in lists.items()}

if mp.am_master():
    json.dump(
        dict(
            method="meep",
            backend="cpu",
            resolution=RESOLUTION,
            dt=COURANT / RESOLUTION,
            steps=sim.fields.t,
            cells=math.prod(CELLS),
            seconds=dict(setup=ready - started, stepping=stepped - ready, total=time.time() - started),
            warnings=WARNINGS,
            monitors=monitors,
        ),
        OUTPUT,
    )
    print(file=OUTPUT, flush=True)
