import {
  type ChangeEvent,
  type DragEvent,
  lazy,
  type ReactNode,
  Suspense,
  useEffect,
  useLayoutEffect,
} from "react";
import { Header } from "./chrome/Header";
import { Transport } from "./chrome/Transport";
import { Inspector } from "./inspector/Inspector";
import { Views } from "./nav/Views";
import { FILE_PICKER, openFile } from "./opening";
import { runShortcut } from "./shortcuts";
import { Stage } from "./stage/Stage";
import { useView } from "./state/view";

const Drawer = lazy(async () => ({ default: (await import("./plots/Drawer")).Drawer }));

function openDropped(event: DragEvent): void {
  event.preventDefault();
  if (event.dataTransfer.files[0]) void openFile(event.dataTransfer.files[0]);
}

function openPicked({ target }: ChangeEvent<HTMLInputElement>): void {
  if (target.files?.[0]) void openFile(target.files[0]);
  // Otherwise choosing the same file again would do nothing.
  target.value = "";
}

export function App(): ReactNode {
  const theme = useView((state) => state.theme);
  const isInspectorOpen = useView((state) => state.isInspectorOpen);
  const isDrawerOpen = useView((state) => state.isDrawerOpen);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
  }, [theme]);
  useEffect(() => {
    addEventListener("keydown", runShortcut);
    return () => removeEventListener("keydown", runShortcut);
  }, []);

  return (
    <div className="app" onDragOver={(event) => event.preventDefault()} onDrop={openDropped}>
      <input id={FILE_PICKER} type="file" accept=".json" hidden onChange={openPicked} />
      <Header />
      <Views>
        <main className="lab">
          <Stage />
          <Transport />
          <Suspense>{isDrawerOpen && <Drawer />}</Suspense>
          {isInspectorOpen && <Inspector />}
        </main>
      </Views>
    </div>
  );
}
