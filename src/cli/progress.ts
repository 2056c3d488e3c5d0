/** One line on a terminal's standard error, rewritten a few times a second. */
export function createProgressLine(describe: (value: number) => string): {
  show: (value: number) => void;
  clear: () => void;
} {
  let shown = performance.now();
  const write = (text: string): void => {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
  };
  return {
    show: (value) => {
      if (performance.now() - shown < 250) return;
      shown = performance.now();
      write(describe(value));
    },
    clear: () => write(""),
  };
}
