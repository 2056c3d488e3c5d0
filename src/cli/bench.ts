import type { Command } from "./command";
export const bench: Command = () => Promise.resolve(1);
