/** Shows rows with lil-gui. */
import GUI, { type Controller } from "lil-gui";
import type { ChoiceRow, Row } from "./form";

type ControlRow = Exclude<Row, { kind: "folder" }>;

const controlsIn = (rows: Row[]): ControlRow[] =>
  rows.flatMap((row) => (row.kind === "folder" ? controlsIn(row.rows) : [row]));

/** Sorts a list's options under their headings. It does so in place, since a rebuild would end a slider's drag. */
function regroup(controller: Controller, { options, groups }: ChoiceRow): void {
  const list = controller.$disable;
  const grouping = Object.entries(groups?.() ?? {}).filter(([, values]) => values.length > 0);
  if (grouping.length === 0 || list.dataset.grouping === String(grouping)) return;
  list.dataset.grouping = String(grouping);
  const groupOf = (value: string): number => grouping.findIndex(([, values]) => values.includes(value));
  const sorted = Object.entries(options).sort(([, a], [, b]) => groupOf(a) - groupOf(b));
  // lil-gui finds an option by its position, so it must be told the new order.
  controller.options(Object.fromEntries(sorted));
  const elements = [...list.children];
  grouping.forEach(([label], group) => {
    const heading = Object.assign(document.createElement("optgroup"), { label });
    heading.append(...elements.filter((_, i) => groupOf(sorted[i][1]) === group));
    list.append(heading);
  });
  controller.updateDisplay();
}

export class Panel {
  private gui: GUI | undefined;
  private layout = "";
  private bound: { row: ControlRow; held: { value: unknown }; controller: Controller }[] = [];
  private readonly openFolders = new Map<string, boolean>();

  constructor(private readonly container: HTMLElement) {}

  /**
   * Controls are rebuilt only if the rows' labels or `subject` have changed, so that focus and drags survive.
   * `subject` names whatever else the rows depend on, such as the selection.
   */
  show(rows: Row[], subject: string): void {
    const layout = subject + JSON.stringify(rows);
    if (layout === this.layout) {
      // The controls stay, but the rows' functions may have closed over newer values.
      controlsIn(rows).forEach((row, i) => Object.assign(this.bound[i].row, row));
    } else {
      const focused = this.bound.findIndex(({ controller }) =>
        controller.domElement.contains(document.activeElement),
      );
      const label = this.bound[focused]?.row.label;
      this.layout = layout;
      this.dispose();
      this.gui = new GUI({ container: this.container, title: "" });
      this.gui.$title.remove();
      this.add(this.gui, rows, "");
      if (controlsIn(rows)[focused]?.label === label) this.bound[focused]?.controller.$disable.focus();
    }
    this.refresh();
  }

  dispose(): void {
    // Removing a focused field blurs it, which must not count as an edit.
    for (const { controller } of this.bound.splice(0)) controller.onFinishChange(() => undefined);
    this.gui?.destroy();
  }

  private refresh(force = false): void {
    for (const { row, held, controller } of this.bound) {
      if (row.kind === "button") continue;
      if (row.kind === "choice") regroup(controller, row);
      const isBeingTyped = row.kind === "text" && controller.domElement.contains(document.activeElement);
      const value = row.get();
      if (value === held.value || (isBeingTyped && !force)) continue;
      held.value = value;
      controller.updateDisplay();
    }
  }

  private add(parent: GUI, rows: Row[], trail: string): void {
    for (const row of rows) {
      if (row.kind !== "folder") {
        this.addControl(parent, row);
        continue;
      }
      const key = `${trail}/${row.label}`;
      const child = parent.addFolder("").open(this.openFolders.get(key) ?? row.isOpen);
      child.$title.textContent = row.label;
      child.onOpenClose((changed) => changed === child && this.openFolders.set(key, !child._closed));
      this.add(child, row.rows, key);
    }
  }

  private addControl(parent: GUI, row: ControlRow): void {
    const held = { value: row.kind === "button" ? (): void => row.run() : row.get() };
    let controller: Controller;
    if (row.kind === "choice") controller = parent.add(held, "value", row.options);
    else if (row.kind === "slider")
      controller = parent.add(held as { value: number }, "value", row.min, row.max, row.step);
    else controller = parent.add(held, "value");
    controller.name(row.label);
    if (row.help) controller.domElement.title = row.help;
    this.bound.push({ row, held, controller });

    if (row.kind === "readout") controller.disable();
    if (!("set" in row)) return;
    const commit = (value: never): void => {
      row.set(value);
      // A refused value gives way to the one that still holds.
      this.refresh(true);
    };
    if (row.kind === "text") controller.onFinishChange(commit);
    else controller.onChange(commit);
    if (row.kind === "slider") controller.onFinishChange(() => row.finish?.());
  }
}
