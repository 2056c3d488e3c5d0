import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_HIGH,
  WebMOutputFormat,
} from "mediabunny";
import { notify, useNotice } from "../state/notices";
import { useRun } from "../state/run";
import { download } from "./download";
import { Composer } from "./picture";

const FRAME_RATE = 30;
const LONGEST_SECONDS = 120;

/** Records the stage, edits and all, until the user stops it. MP4 where the browser can write it, or else WebM. */
export async function recordVideo(): Promise<void> {
  const composer = new Composer(1);
  const { width, height } = composer.canvas;
  const codec = await getFirstEncodableVideoCodec(["avc", "vp8", "vp9"], { width, height });
  if (!codec)
    throw new Error("This browser cannot encode video. Try a recent Chrome, Edge, Firefox or Safari.");
  const format = codec === "avc" ? new Mp4OutputFormat() : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(composer.canvas, { codec, bitrate: QUALITY_HIGH });
  output.addVideoTrack(source);
  await output.start();

  let isRecording = true;
  const stop = (): void => void (isRecording = false);
  const notice = { tone: "info", title: "Recording", action: { label: "Stop and save", run: stop } } as const;
  useRun.setState({ isPlaying: true });
  const started = performance.now();
  for (let frame = 0; isRecording && frame < LONGEST_SECONDS * FRAME_RATE;) {
    // The way to stop must stay on screen.
    if (!useNotice.getState().notice) notify(notice);
    await composer.draw();
    await source.add(frame / FRAME_RATE, 1 / FRAME_RATE);
    frame = Math.max(frame + 1, Math.ceil(((performance.now() - started) * FRAME_RATE) / 1e3));
    await new Promise((resolve) =>
      setTimeout(resolve, started + (1e3 * frame) / FRAME_RATE - performance.now()),
    );
  }
  notify(undefined);
  await output.finalize();
  if (output.target.buffer) download(format.fileExtension, output.target.buffer);
}
