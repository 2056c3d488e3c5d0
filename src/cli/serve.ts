import { existsSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import sirv from "sirv";
import { InputError } from "../scenario/errors";
import { type Command, numberOption, parseArguments } from "./command";
import { CONTENT_POLICY } from "./content-policy";
import { SITE_FOLDER } from "./folders";

export const DEFAULT_PORT = 5173;
const PORTS_TRIED = 20;

/** Cross-origin isolation gives the page precise timers and shared memory. */
const HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  // A worker takes its policy from here, not from the page.
  "Content-Security-Policy": CONTENT_POLICY,
  "X-Content-Type-Options": "nosniff",
};

export function createSiteServer(): Server {
  if (!existsSync(join(SITE_FOLDER, "index.html")))
    throw new Error('The page is not built. Run "npm run build".');
  const files = sirv(SITE_FOLDER, { dev: true, etag: true });
  return createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    files(request, response);
  });
}

export const serve: Command = async (args) => {
  const { values } = parseArguments(args, { values: ["port"] });
  const isPort = (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= 65_535;
  const asked =
    values.port === undefined
      ? undefined
      : numberOption("port", values.port, "a whole number from 0 to 65535", isPort);
  const server = createSiteServer();
  const listen = (port: number): Promise<NodeJS.ErrnoException | undefined> =>
    new Promise((resolve) => {
      server.removeAllListeners("error").removeAllListeners("listening");
      server.once("error", resolve).listen(port, "127.0.0.1", () => resolve(undefined));
    });

  let port = asked ?? DEFAULT_PORT;
  let failure = await listen(port);
  while (asked === undefined && failure?.code === "EADDRINUSE" && port < DEFAULT_PORT + PORTS_TRIED) {
    failure = await listen(++port);
  }
  if (failure) {
    const reason = failure.code === "EADDRINUSE" ? "is in use" : `cannot be opened (${failure.message})`;
    throw new InputError(`Port ${port} ${reason}. Choose another with --port.`);
  }

  process.stdout.write(`Phasefront is at http://localhost:${(server.address() as AddressInfo).port}/\n`);
  process.stderr.write("Press Ctrl+C to stop.\n");
  return new Promise((resolve) => server.on("close", () => resolve(0)));
};
