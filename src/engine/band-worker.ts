/** A browser's helper thread for the CPU back end. */
import { type Job, work } from "../solver/bands/crew";

addEventListener("message", ({ data }: MessageEvent<Job>) => work(data));
