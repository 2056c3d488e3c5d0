def pulse(source):
    """Phasefront's pulse as a complex function of time, whose real part is the current, and when it ends."""
    width, omega = 4 / (math.tau * source["bandwidth"]), math.tau * source["frequency"]
    mean = math.exp(-((omega * width) ** 2) / 2)

    def value(t):
        delay = t - 6 * width
        wave = complex((math.cos(omega * delay) - mean) / (1 - mean), -math.sin(omega * delay))
        return math.exp(-((delay / width) ** 2) / 2) * wave

    return value, 12 * width


def pieces(start, end):
    """The middles and lengths of half-cell pieces of the part of a line that lies in the domain."""
    first, last = 0, 1
    for a in AXES:
        if end[a] != start[a]:
            stops = [(side[a] - start[a]) / (end[a] - start[a]) for side in (MIN, MAX)]
            first, last = max(first, min(stops)), min(last, max(stops))
    length = (end - start).norm() * max(last - first, 0)
    count = math.ceil(2 * length * RESOLUTION)
    return [(start + (end - start) * (first + (last - first) * (k + 0.5) / count), length / count) for k in range(count)]


def beam(source):
    """A Huygens sheet, which radiates forwards only, under a sum of plane waves with a Gaussian spectrum."""
    k, waist, focus = math.tau * source["frequency"] * source["index"], source["waist"], source["focus"]
    across = source["heading"].cross(source["polarization"])
    reach, widest = 3.5 * math.hypot(waist, 2 * focus / (k * waist), 2 / k), math.asin(min(1, 9 / (k * waist)))
    angles, spacing = np.linspace(-widest, widest, 4097, retstep=True)
    weights = waist * k * spacing / (2 * math.sqrt(math.pi)) * np.cos(angles) * np.exp(-((k * waist * np.sin(angles) / 2) ** 2))
    other, sign = ("H", -1) if source["current"] == "E" else ("E", 1)
    for at, length in pieces(source["at"] - across * reach, source["at"] + across * reach):
        waves = length * weights * np.exp(1j * k * ((at - source["at"]).dot(across) * np.sin(angles) - focus * np.cos(angles)))
        yield at, source["current"], source["polarization"], -source["admittance"] * (waves @ np.cos(angles))
        yield at, other, across, sign * waves.sum()


def dipoles(source):
    """A source as point currents, each with its place, its field, its direction and its complex strength."""
    kind, own = source["kind"], (source["current"], source["polarization"])
    if kind == "line":
        return [(at, *own, length) for at, length in pieces(source["start"], source["end"])]
    if kind == "array":
        start, span, shares = source["start"], source["end"] - source["start"], np.linspace(0, 1, source["count"]).tolist()
        return [(start + span * share, *own, cmath.rect(1, source["radians_across"] * (share - 0.5))) for share in shares]
    return beam(source) if kind == "beam" else [(source["at"], *own, 1)]


def currents(source):
    def along(direction, field, shape, strength, **place):
        parts = [(getattr(mp, field + name), complex(part * strength)) for name, part in zip("xyz", direction) if part]
        return [mp.Source(shape, component, amplitude=amplitude, **place) for component, amplitude in parts]

    if source["kind"] == "plane":
        axis = source["axis"]
        entry = MIN[axis] - GAP / 2 if source["sense"] > 0 else MAX[axis] + GAP / 2
        shape = mp.GaussianSource(source["frequency"], fwidth=source["bandwidth"], is_integrated=True)
        return along(source["polarization"], source["current"], shape, 1, **box(LOW, HIGH, axis, entry))
    value, end = pulse(source)
    shape = mp.CustomSource(value, start_time=0, end_time=end, center_frequency=source["frequency"])
    weight = cmath.rect(source["amplitude"], math.radians(source["phase"]))
    return [
        current
        for at, field, direction, strength in dipoles(source)
        for current in along(direction, field, shape, weight * strength, center=at)
    ]

