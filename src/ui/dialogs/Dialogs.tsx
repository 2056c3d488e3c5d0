import { lazy, type ReactNode, Suspense } from "react";
import { useView } from "../state/view";

const DIALOGS = {
  gallery: lazy(async () => ({ default: (await import("./Gallery")).Gallery })),
  share: lazy(async () => ({ default: (await import("./Share")).Share })),
  export: lazy(async () => ({ default: (await import("./Export")).Export })),
  palette: lazy(async () => ({ default: (await import("./Palette")).Palette })),
  sweep: lazy(async () => ({ default: (await import("./Sweep")).Sweep })),
  benchmark: lazy(async () => ({ default: (await import("./Benchmark")).Benchmark })),
  help: lazy(async () => ({ default: (await import("./Help")).Help })),
};
const ImportDrawing = lazy(async () => ({ default: (await import("./ImportDrawing")).ImportDrawing }));
const ImportMesh = lazy(async () => ({ default: (await import("./ImportMesh")).ImportMesh }));
const Materials = lazy(async () => ({ default: (await import("../materials/Materials")).Materials }));

/** The open dialog, if any. Each is fetched when first wanted. */
export function Dialogs(): ReactNode {
  const dialog = useView((state) => state.dialog);
  if (!dialog) return null;
  if (dialog.name === "drawing")
    return (
      <Suspense>
        <ImportDrawing key={dialog.text} {...dialog} />
      </Suspense>
    );
  if (dialog.name === "mesh")
    return (
      <Suspense>
        <ImportMesh key={dialog.file} {...dialog} />
      </Suspense>
    );
  if (dialog.name === "materials")
    return (
      <Suspense>
        <Materials key={dialog.data?.name} {...dialog} />
      </Suspense>
    );
  const Open = DIALOGS[dialog.name];
  return (
    <Suspense>
      <Open />
    </Suspense>
  );
}
