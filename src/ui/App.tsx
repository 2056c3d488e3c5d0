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
import { pasteFrom } from "./clipboard";
import { Dialogs } from "./dialogs/Dialogs";
import { Inspector } from "./inspector/Inspector";
import { isLabShown } from "./nav/pages";
import { Views } from "./nav/Views";
import { FILE_PICKER, openFile } from "./opening";
import { runShortcut } from "./shortcuts";
import { Stage } from "./stage/Stage";
import { IS_EMBEDDED, useView } from "./state/view";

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

function paste({ target, clipboardData }: ClipboardEvent): void {
  const isTyping = target instanceof Element && target.closest("input, textarea, dialog");
  if (clipboardData && isLabShown() && !isTyping && !IS_EMBEDDED) void pasteFrom(clipboardData);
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
    addEventListener("paste", paste);
    return () => {
      removeEventListener("keydown", runShortcut);
      removeEventListener("paste", paste);
    };
  }, []);

  return (
    <div className="app" onDragOver={(event) => event.preventDefault()} onDrop={openDropped}>
      <input
        id={FILE_PICKER}
        type="file"
        accept=".json,.svg,.stl,.msh,.yml,.yaml,.csv,.tsv"
        hidden
        onChange={openPicked}
      />
      {!IS_EMBEDDED && <Header />}
      <Views>
        <main className="lab">
          <Stage />
          <Transport />
          <Suspense>{isDrawerOpen && <Drawer />}</Suspense>
          {isInspectorOpen && !IS_EMBEDDED && <Inspector />}
        </main>
      </Views>
      <Dialogs />
    </div>
  );
}
