/**
 * No `eval`, no inline script and no outside request. WebAssembly is compiled from bytes in the bundle, and the
 * equations and the inspector set styles of their own. The build puts this in the page, so it holds on any host.
 */
export const CONTENT_POLICY = [
  "default-src 'self'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "media-src 'self' blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");
