def add_faces(sim, frequencies):
    """A flux plane on each open side of the domain, by its axis and its outward sense."""
    return {
        (a, sense): sim.add_flux(frequencies, mp.FluxRegion(direction=DIRECTIONS[a], weight=sense, **box(MIN, MAX, a, ends[a])))
        for a in AXES
        for (sense, ends), kind in zip([(-1, MIN), (1, MAX)], SIDES[a])
        if kind == "open"
    }


def add_hull(sim, frequencies):
    """The domain's whole edge, for its far field."""
    faces = [(a, sense, ends[a]) for a in AXES for sense, ends in [(-1, MIN), (1, MAX)]]
    return sim.add_near2far(frequencies, *[mp.Near2FarRegion(weight=sense, **box(MIN, MAX, a, at)) for a, sense, at in faces])


def first_spectrum(frequencies):
    """The Fourier integral of the first source's waveform."""
    value, end = pulse(FIRST)
    times, dt = np.linspace(0, end, 4000, retstep=True)
    return np.exp(1j * math.tau * np.outer(frequencies, times)) @ np.array([value(t).real for t in times]) * dt


def add_point(sim, field, at, frequencies):
    """Sums a field's Fourier integral at a point, between the grid's nodes."""
    total = np.zeros(len(frequencies), complex)
    omega = math.tau * np.array(frequencies)
    dt = COURANT / RESOLUTION
    lag = dt / 2 if field[0] == "H" else 0

    def observe(sim):
        total[:] += sim.get_field_point(getattr(mp, field), at).real * np.exp(1j * omega * (sim.meep_time() - lag)) * dt

    return total, observe


def incident_run():
    """What the plane wave alone gives each monitor."""
    sim = simulation([], FIRST["medium"])
    fluxes = {m["id"]: add_faces(sim, m["frequencies"]) for m in MONITORS if m["kind"] in ("scattering", "transmission", "farfield")}
    hulls = {m["id"]: add_hull(sim, m["frequencies"]) for m in MONITORS if m["kind"] == "farfield"}
    strongest = max(range(3), key=lambda a: abs(FIRST["polarization"][a]))
    centre = box(MIN, MAX)["center"]
    field = FIRST["current"] + "xyz"[strongest]
    points = {m["id"]: add_point(sim, field, centre, m["frequencies"]) for m in MONITORS if m["kind"] == "phasor"}
    run(sim, [observe for _, observe in points.values()])
    incident = {}
    for name, faces in fluxes.items():
        power = -np.array(mp.get_fluxes(faces[FIRST["axis"], -FIRST["sense"]]))
        data = sim.get_near2far_data(hulls[name]) if name in hulls else {side: sim.get_flux_data(faces[side]) for side in faces}
        incident[name] = power, data
    for monitor in MONITORS:
        if monitor["kind"] == "phasor":
            # The wave has its stated amplitude, and its stated phase at the origin.
            index = math.sqrt(FIRST["medium"].epsilon_diag.x * FIRST["medium"].mu_diag.x)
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
        incident = first_spectrum(monitor["frequencies"])
    return observe, lambda: dict(re=(total / incident).real, im=(total / incident).imag)


def far_monitor(sim, monitor, incident):
    frequencies, hull = monitor["frequencies"], add_hull(sim, monitor["frequencies"])
    if incident:
        sim.load_minus_near2far_data(hull, incident[1])
        reference = incident[0] / math.prod(MAX[a] - MIN[a] for a in AXES if a != FIRST["axis"])
    else:
        # Meep's transforms have a factor 1/√2π, and its powers lack the ½ of a mean over a cycle.
        reference = abs(first_spectrum(frequencies)) ** 2 / math.pi
    radius = 1e5 * max(PERIOD, *[MAX[a] - MIN[a] for a in AXES])

    def power_towards(angle, elevation):
        outward = mp.Vector3(math.cos(angle), math.sin(angle)) * math.cos(elevation) + mp.Vector3(z=math.sin(elevation))
        electric, magnetic = np.reshape(sim.get_farfield(hull, outward * radius), (-1, 2, 3)).swapaxes(0, 1)
        return np.cross(electric, magnetic.conj()).real @ np.array(outward) * radius ** (len(AXES) - 1) / reference

    def result():
        elevations, angles = np.radians(monitor.get("elevations", [0])), np.radians(monitor["angles"])
        power = np.transpose([power_towards(angle, elevation) for elevation in elevations for angle in angles])
        return dict(power=power, rcs=math.tau * (len(AXES) - 1) * power) if incident else dict(power=power)

    return None, result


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
        # Each field finds a mode afresh, and a weak one finds it roughly, so the best within a line's width is kept.
        distinct = []
        for mode in sorted(modes, key=lambda mode: abs(mode.err)):
            if all(abs(mode.freq / kept.freq - 1) > max(1e-3, 1 / abs(mode.Q)) for kept in distinct):
                distinct.append(mode)
        distinct.sort(key=lambda mode: mode.freq)
        return dict(frequencies=[mode.freq for mode in distinct], q=[min(abs(mode.Q), 1e9) for mode in distinct])

    return observe, result

