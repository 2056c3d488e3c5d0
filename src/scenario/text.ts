import { InputError } from "./errors";

/** Our files start with an ASCII character, so a zero byte shows UTF-16 even without a byte-order mark. */
export function encodingOf(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (bytes[0] === 0xfe || bytes[0] === 0) return "utf-16be";
  return bytes[0] === 0xff || bytes[1] === 0 ? "utf-16le" : "utf-8";
}

/** A text file's contents: UTF-8, UTF-16, or the encoding that an XML declaration names. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b)
    throw new InputError("The file is compressed. Save it as plain text, such as .svg and not .svgz.");
  const declared = /^<\?xml[^>]*encoding=["']((?!utf)[\w-]+)/i.exec(
    new TextDecoder().decode(bytes.subarray(0, 100)),
  );
  try {
    return new TextDecoder(declared?.[1] ?? encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new InputError("The file is not UTF-8 or UTF-16 text. Save it as UTF-8.");
  }
}
