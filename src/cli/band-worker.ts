/** Node's helper thread for the CPU back end. */
import { parentPort } from "node:worker_threads";
import { work } from "../solver/bands/crew";

parentPort?.on("message", work);
