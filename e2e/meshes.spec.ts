import { cylinderWidths } from "../src/exact/cylinder";
import { area, expect, pulse, test } from "./lab";

const ROD = {
  domain: area(0.7, 0.7),
  objects: [{ shape: "circle", center: [0, 0], radius: 0.4, material: "pec" }],
  sources: [{ kind: "plane", waveform: pulse(0.7, 1.4) }],
  monitors: [{ id: "widths", kind: "scattering", frequencies: [0.5, 0.7, 0.9] }],
  solver: { resolution: 12 },
};

test("Solve accurately can be cancelled, and otherwise gives an answer within its band", async ({
  lab,
  page,
}) => {
  await lab.open(ROD);
  await lab.button("Pause").click();
  await lab.button("Plots").click();
  const panel = page.getByRole("complementary", { name: "Accuracy" });
  await panel.getByRole("combobox").selectOption("0.000001");
  await lab.button("Solve accurately").click();
  await expect(panel).toContainText("nodes, t =");
  await lab.button("Cancel").click();
  await expect(panel.getByRole("progressbar")).toBeHidden();

  await panel.getByRole("combobox").selectOption("0.01");
  await lab.button("Solve accurately").click();
  await expect(panel).toContainText("by Conformal");
  await expect(page.locator(".chart-card .band")).toHaveCount(2);
  const estimate = Number(await panel.getByRole("status").getAttribute("data-error"));
  const { frequency: frequencies, scattering } = await lab.columns("widths");
  const rod = { polarization: "tm", shells: [{ radius: 0.4, medium: "pec" }] };
  const errors = frequencies.map((f, i) => Math.abs(scattering[i] - cylinderWidths(rod, f).scattering));
  expect(estimate).toBeLessThan(0.01);
  expect(Math.max(...errors) / Math.max(...scattering)).toBeLessThan(estimate);

  await lab.open({ ...ROD, title: "Another" });
  await lab.button("Plots").click();
  await expect(page.locator(".chart-card")).toBeVisible();
  await expect(page.locator(".chart-card .band")).toHaveCount(0);
});

test("a drawing's mesh is exported, imported, solved on and turned back into shapes", async ({
  lab,
  page,
}) => {
  await lab.open(ROD);
  await lab.command("Export");
  const file = await lab.download(() => page.getByText("Mesh for Gmsh").click());

  await lab.choose("cut.msh", file.subarray(0, 400));
  await expect(page.getByRole("alert")).toContainText("cut short");
  await lab.choose("rod.msh", file);
  await expect(page.getByRole("dialog").getByLabel(/^pec/)).toHaveValue("pec");
  await lab.button("Solve on this mesh").click();
  await lab.runFor(0.5);
  expect(await lab.scene()).toMatchObject({ mesh: { order: 3 }, monitors: ROD.monitors });

  await lab.command("Turn the mesh into shapes");
  const { mesh, objects } = await lab.scene();
  expect(mesh).toBeUndefined();
  expect(objects[0].holes).toHaveLength(1);
});
