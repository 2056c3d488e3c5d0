/** A thread of a sweep: it solves each scenario that it is sent. */
import { parentPort } from "node:worker_threads";
import { runScenario } from "../engine/run";
import { messageOf } from "../scenario/errors";
import type { Scenario } from "../scenario/schema";

parentPort?.on("message", (scenario: Scenario) => {
  runScenario(scenario).then(
    (result) => parentPort?.postMessage({ result }),
    (error) => parentPort?.postMessage({ error: messageOf(error) }),
  );
});
