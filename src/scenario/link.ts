/** JSON as the fragment of a link: `1.PAYLOAD.CHECK`, the payload being DEFLATE in URL-safe base64. */
import { deflateSync, Inflate, strFromU8, strToU8 } from "fflate";
import { InputError } from "./errors";

const LINK_VERSION = 1;
/** Mail and chat programs may cut a link with more characters than this. */
export const LONGEST_SAFE_LINK = 2000;
const CHECK_LENGTH = 6;
/** The most bytes that a link may unpack to, so that a small one cannot exhaust memory. */
const LARGEST_CONTENTS = 2 ** 23;

/** Text that the compressor may refer back to. It is part of version 1: changing one character breaks every link. */
const DICTIONARY = strToU8(
  ' and the wave is of the light in the glass with a metal that from at each wavelength to angle. The "unit":"nm",' +
    '"poles":[{"kind":"drude","plasma":,"damping":{"kind":"lorentz","strength":"initial":{"Ez":"exp("background":' +
    '"annotations":[{"kind":"label","at":[,"text":"{"kind":"ruler","from":[,"parameters":{"label":"value":,"min":,"max":,"step":' +
    '{"shape":"lens",{"shape":"mirror","focalLength":"aperture":{"shape":"lattice","columns":,"rows":"layout":"square"' +
    '{"shape":"slits","count":,"width":,"spacing":,"length":{"shape":"polygon","points":[[{"shape":"curve","holes":' +
    '{"shape":"wall","points":[[]],"thickness":0.,"closed":false,"material":"vacuum"},{"shape":"ellipse",' +
    '"kind":"resonances","band":["kind":"scattering""kind":"transmission""kind":"farfield""kind":"phasor","frequencies":[' +
    '{"kind":"beam","at":["waist":,"focus":0,{"kind":"line","from":[],"to":[{"kind":"array","steer":"periodic"' +
    '"waveform":{"kind":"pulse","frequency":1,"bandwidth":{"kind":"point","at":[0,0],"method":"conformal","until":' +
    '"view":{"show":"scalarIntensity","scattered":true,"brightness":,"surface":"zoom":,"pan":["speed":"plots":true}}' +
    '{"version":1,"title":"","description":"","physics":"tm","domain":{"min":[-],"max":[],"boundary":"open"},' +
    '"materials":{"glass":{"epsilon":2.25,"mu":1,"conductivity":0}},"objects":[{"shape":"circle","center":[0,0],"radius":' +
    ',"material":"glass"},{"shape":"rectangle","center":[0,0],"size":[],"angle":0,"material":"pec"}],' +
    '"sources":[{"kind":"plane","angle":0,"waveform":{"kind":"continuous","frequency":1,"ramp":4},"amplitude":1,"phase":0}],' +
    '"monitors":[{"id":"probe","kind":"probe","at":[]}],"solver":{"method":"auto","options":{},"resolution":20}',
);

/** FNV-1a, cut to 31 bits so that it fits six characters. */
function checkOf(payload: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < payload.length; i++) hash = Math.imul(hash ^ payload.charCodeAt(i), 0x01000193);
  return (hash >>> 1).toString(36).padStart(CHECK_LENGTH, "0");
}

/** The fragment, without its #. */
export function packFragment(data: unknown): string {
  const bytes = deflateSync(strToU8(JSON.stringify(data)), { level: 9, dictionary: DICTIONARY });
  const payload = btoa(strFromU8(bytes, true)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${LINK_VERSION}.${payload}.${checkOf(payload)}`;
}

/** Takes a whole link or just its fragment. Line breaks and closing punctuation, which mail adds, are ignored. */
export function unpackFragment(link: string): unknown {
  const fragment = link.slice(link.indexOf("#") + 1).replace(/\s|%0[AD9]|%20/gi, "");
  const [, version, payload = "", check = ""] = /^(\d+)(?:$|\.([^.]*)\.?(\w{0,6}))/.exec(fragment) ?? [];
  if (version === undefined) {
    throw new InputError('This link holds no scene. A Phasefront link has "#1." and a long code at its end.');
  }
  if (Number(version) > LINK_VERSION) {
    throw new InputError(
      `This is a version ${version} link, and this build reads up to ${LINK_VERSION}. Update Phasefront.`,
    );
  }
  if (check.length < CHECK_LENGTH) {
    throw new InputError(
      "This link has been cut short, as mail and chat programs do to long ones. Ask for the whole link, or for the scene as a file.",
    );
  }
  try {
    if (check !== checkOf(payload)) throw new Error("The check does not match.");
    return JSON.parse(inflate(strToU8(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), true)));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      "This link is damaged: some of its characters are missing or changed. Ask for it again.",
    );
  }
}

function inflate(bytes: Uint8Array): string {
  const CHUNK = 1024;
  const decoder = new TextDecoder();
  let text = "";
  const stream = new Inflate({ dictionary: DICTIONARY }, (chunk, isLast) => {
    text += decoder.decode(chunk, { stream: !isLast });
  });
  for (let start = 0; start < bytes.length; start += CHUNK) {
    stream.push(bytes.subarray(start, start + CHUNK), start + CHUNK >= bytes.length);
    if (text.length > LARGEST_CONTENTS)
      throw new InputError("This link unpacks to more than 8 MB, which no scene needs.");
  }
  return text;
}
