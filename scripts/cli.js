// `npm run cli` and `npm start`: installs and builds whatever is stale, then runs the command line.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ensureBuilt, ensureDependencies, ROOT } from "./checkout.js";

ensureDependencies();
ensureBuilt("cli");
if (["serve", "bench"].includes(process.argv[2])) ensureBuilt("site");

// npm runs scripts in the package's folder, but the user's paths are relative to where they typed the command.
if (process.env.npm_lifecycle_event === "cli" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
await import(pathToFileURL(join(ROOT, "dist/cli/main.js")).href);
