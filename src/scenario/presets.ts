import type { ScenarioInput } from "./schema";
export const PRESETS: { id: string; scenario: ScenarioInput }[] = [];
