KINDS = dict(scattering=flux_monitor, transmission=flux_monitor, phasor=phasor_monitor, farfield=far_monitor, probe=probe_monitor, resonances=resonance_monitor)

mp.verbosity(0)
started = time.time()
incident = incident_run() if IS_PLANE and SPECTRA else {}
sim = simulation(GEOMETRY, BACKGROUND)
watching = [KINDS[monitor["kind"]](sim, monitor, incident.get(monitor["id"])) for monitor in MONITORS]
ready = time.time()
run(sim, [observe for observe, _ in watching if observe])
stepped = time.time()
monitors = {}
for monitor, (_, result) in zip(MONITORS, watching):
    lists = {key: monitor[key] for key in ["frequencies", "angles", "elevations"] if key in monitor} | result()
    monitors[monitor["id"]] = {key: np.where(np.isfinite(values), values, None).tolist() for key, values in lists.items()}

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
