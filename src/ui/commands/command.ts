import type { LucideIcon } from "lucide-react";

export interface Command {
  id: string;
  label: string;
  icon: LucideIcon;
  /** Its heading on the help sheet. */
  group: string;
  /** Such as "Mod+Shift+Z", where Mod is Ctrl or ⌘. The first is the one shown. */
  shortcuts?: string[];
  /** Every command is in the palette and on the help sheet. These are in the main menu too. */
  isInMenu?: boolean;
  isEnabled?: () => boolean;
  /** For a command that switches something on and off. */
  isOn?: () => boolean;
  run: () => void;
}

export const inGroup = (group: string, commands: Omit<Command, "group">[]): Command[] =>
  commands.map((command) => ({ ...command, group }));
