/** The built page in a real browser, driven through the DevTools protocol. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import browsers from "../../../scripts/browsers.json";
import { browserExecutables } from "../chromium";

export interface Tab {
  /** Where the site is served. */
  address: string;
  send<Answer>(method: string, params?: object): Promise<Answer>;
  evaluate<Value>(expression: string): Promise<Value>;
  waitFor(condition: string): Promise<void>;
}

/** Milliseconds. */
const PATIENCE = 120_000;

interface Reply {
  id?: number;
  result?: unknown;
  error?: { message: string };
}

type Send = <Answer>(method: string, params?: object, sessionId?: string) => Promise<Answer>;

/** Messages are JSON, each ended by a zero byte. */
function connect(input: Writable, output: Readable): Send {
  const waiting = new Map<number, (reply: Reply) => void>();
  let [lastId, unread] = [0, ""];
  output.setEncoding("utf8").on("data", (chunk: string) => {
    const messages = (unread + chunk).split("\0");
    unread = messages.pop() ?? "";
    for (const reply of messages.map((text) => JSON.parse(text) as Reply))
      waiting.get(reply.id ?? 0)?.(reply);
  });
  output.on("close", () =>
    waiting.forEach((answer) => answer({ error: { message: "The browser has closed." } })),
  );
  return <Answer>(method: string, params?: object, sessionId?: string) =>
    new Promise<Answer>((resolve, reject) => {
      waiting.set(++lastId, ({ result, error }) =>
        error ? reject(new Error(error.message)) : resolve(result as Answer),
      );
      input.write(`${JSON.stringify({ id: lastId, method, params, sessionId })}\0`);
    });
}

/** Gives `use` a blank tab, and afterwards closes the browser and the server. */
export async function withTab<Outcome>(
  server: Server,
  use: (tab: Tab) => Promise<Outcome>,
): Promise<Outcome> {
  const [executable] = browserExecutables();
  if (!executable) throw new Error(`No Chrome or Chromium was found. Set ${browsers.setting} to its path.`);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const profile = mkdtempSync(join(tmpdir(), "phasefront-"));
  const flags = [
    "--headless",
    "--no-sandbox",
    "--window-size=1440,900",
    "--remote-debugging-pipe",
    "--enable-blink-features=ForceEagerMeasureMemory",
    `--user-data-dir=${profile}`,
  ];
  const browser = spawn(executable, [...flags, ...browsers.quiet, ...browsers.softwareWebGpu], {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
  });
  const exited = once(browser, "exit");
  const send = connect(browser.stdio[3] as Writable, browser.stdio[4] as Readable);
  try {
    const target = await send<object>("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await send<{ sessionId: string }>("Target.attachToTarget", {
      ...target,
      flatten: true,
    });
    await send("Page.enable", {}, sessionId);
    // The offline worker would fetch the whole site meanwhile, and then answer in the server's place.
    await send(
      "Page.addScriptToEvaluateOnNewDocument",
      { source: "delete Navigator.prototype.serviceWorker" },
      sessionId,
    );
    return await use({
      address: `http://localhost:${(server.address() as AddressInfo).port}/`,
      send: (method, params) => send(method, params, sessionId),
      async evaluate<Value>(expression: string) {
        const { result, exceptionDetails } = await send<{
          result: { value: Value; description?: string };
          exceptionDetails?: object;
        }>("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true }, sessionId);
        if (exceptionDetails) throw new Error(result.description);
        return result.value;
      },
      async waitFor(condition) {
        for (
          const deadline = Date.now() + PATIENCE;
          !(await this.evaluate(`!!(${condition})`));
          await sleep(20)
        )
          if (Date.now() > deadline) throw new Error(`The page never came to ${condition}.`);
      },
    });
  } finally {
    // A browser that is killed leaves helpers behind, which go on writing to its profile.
    await send("Browser.close").catch(() => browser.kill());
    await exited;
    server.close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10, retryDelay: 300 });
  }
}
