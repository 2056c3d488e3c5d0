/** How the scene is shown and handled. None of this changes a result. */
import { create } from "zustand";
import type { Display } from "../../engine/scheduler";
import { toPoint } from "../../geometry/rings";
import { type Camera, cameraFor, FITTED, type Framing, type Size } from "../../render/camera";
import type { Theme } from "../../render/colour-maps";
import type { GizmoMode, SolidHands } from "../../render/solid/look";
import { PEC } from "../../scenario/rules";
import type { Domain, SolidView } from "../../scenario/schema";

export const BACKEND_CHOICES = ["auto", "gpu", "cpu"] as const;
export type BackendChoice = (typeof BACKEND_CHOICES)[number];

/** With `edit` it opens on that material of the scene, with `data` on the importer, and otherwise on the library. */
export interface MaterialDialog {
  name: "materials";
  edit?: string;
  data?: File;
}

export type PlainDialog = "gallery" | "share" | "export" | "palette" | "help" | "sweep" | "benchmark";

interface ViewState extends Display {
  isSurface: boolean;
  /** A ghost of the exact wave. */
  showsExact: boolean;
  /** The method's grid or mesh, with its irregular and ghost nodes. */
  showsGrid: boolean;
  framing: Framing;
  /** How a 3D field is drawn, and from where. */
  solid: SolidView;
  gizmo: GizmoMode;
  hands?: SolidHands;
  stage: Size;
  theme: Theme;
  backend: BackendChoice;
  tool: string;
  /** What new objects are made of. */
  material: string;
  /** In pixels. */
  brushSize: number;
  isSnapping: boolean;
  dialog:
    | { name: PlainDialog }
    | { name: "drawing"; file: string; text: string }
    | { name: "mesh"; file: string; bytes: Uint8Array }
    | MaterialDialog
    | undefined;
  isInspectorOpen: boolean;
  isDrawerOpen: boolean;
}

/** As in the style sheets. */
export const isPhone = (): boolean => matchMedia("(max-width: 760px)").matches;

/** In another site's frame the page shows only the field, its sliders and the transport, and stores nothing. */
export const IS_EMBEDDED = new URLSearchParams(location.search).has("embed");

const askedBackend = new URLSearchParams(location.search).get("backend");

export const USUAL_SOLID_VIEW: SolidView = { y: 0.5, z: 0.5 };

export const useView = create<ViewState>(() => ({
  quantity: "scalar",
  scattered: false,
  brightness: 1,
  isSurface: false,
  showsExact: false,
  showsGrid: false,
  framing: FITTED,
  solid: USUAL_SOLID_VIEW,
  gizmo: "translate",
  stage: { width: 1, height: 1 },
  theme: matchMedia("(prefers-color-scheme: light)").matches ? "light" : "dark",
  backend: BACKEND_CHOICES.find((choice) => choice === askedBackend) ?? "auto",
  tool: "select",
  material: PEC,
  brushSize: 20,
  isSnapping: false,
  dialog: undefined,
  isInspectorOpen: !isPhone(),
  isDrawerOpen: false,
}));

export const changeSolidView = (change: SolidView): void =>
  useView.setState(({ solid }) => ({ solid: { ...solid, ...change } }));

export const closeDialog = (): void => useView.setState({ dialog: undefined });

export const cameraOn = (domain: Domain, { stage, framing }: Pick<ViewState, "stage" | "framing">): Camera =>
  cameraFor({ min: toPoint(domain.min), max: toPoint(domain.max) }, stage, framing);
