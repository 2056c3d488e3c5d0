// `applyRows` of rows.ts in AssemblyScript, which has no bounds checks to make. Every `usize` is a byte address.

let state: usize = 0;
let signals: usize = 0;
let offsets: usize = 0;
let columns: usize = 0;
let weights: usize = 0;
let targets: usize = 0;
let keep: usize = 0;

export function configure(stateAt: usize, signalsAt: usize, offsetsAt: usize, columnsAt: usize, weightsAt: usize, targetsAt: usize, keepAt: usize): void {
  state = stateAt;
  signals = signalsAt;
  offsets = offsetsAt;
  columns = columnsAt;
  weights = weightsAt;
  targets = targetsAt;
  keep = keepAt;
}

export function applyRows(firstRow: usize, endRow: usize): void {
  const values = state;
  const beforeSignals = signals - 8;
  let column = columns + 4 * load<u32>(offsets + 4 * firstRow);
  let weight = weights + 8 * load<u32>(offsets + 4 * firstRow);
  for (let row = firstRow; row < endRow; row++) {
    let total: f64 = 0;
    for (const end = columns + 4 * load<u32>(offsets + 4 * row, 4); column < end; column += 4, weight += 8) {
      const index = load<i32>(column);
      total += load<f64>(weight) * (index >= 0 ? <f64>load<real>(values + sizeof<real>() * index) : load<f64>(beforeSignals - 8 * index));
    }
    const target = values + sizeof<real>() * load<u32>(targets + 4 * row);
    // As flushTiny in src/numerics/scalar.ts.
    store<real>(target, <real>(load<f64>(keep + 8 * row) * load<real>(target) + total + 1e-200 - 1e-200));
  }
}
