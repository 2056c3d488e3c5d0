// A Runge-Kutta stage of nodal DG on tetrahedra, in AssemblyScript. A vector holds a component of E and the same
// component of H. The twins are in shaders/dg-solid. Every `usize` is a byte address, or a distance in bytes.

let state: usize = 0;
let reals: usize = 0;
let links: usize = 0;
let scratch: usize = 0;
let elements: usize = 0;
let nodes: usize = 0;
let faceNodes: usize = 0;
let points: usize = 0;
let toResidual: usize = 0;
let toCurl: usize = 0;
let slopes: usize = 0;
let lift: usize = 0;
let toPoints: usize = 0;
let fromPoints: usize = 0;
let faceList: usize = 0;

// As in data.ts.
const NODE: usize = 48;
const RECORD: usize = 432;
const FACES_START: usize = 144;
const FACE: usize = 72;
const FIXED_LINKS: usize = 24;
const TENSOR: usize = 64;

export function configure(stateAt: usize, realsAt: usize, linksAt: usize, scratchAt: usize, elementCount: i32, nodeCount: i32, faceNodeCount: i32, pointCount: i32, residual: i32, curl: i32): void {
  state = stateAt;
  reals = realsAt;
  links = linksAt;
  scratch = scratchAt;
  elements = elementCount;
  nodes = nodeCount;
  faceNodes = faceNodeCount;
  points = pointCount;
  toResidual = 8 * residual;
  toCurl = 8 * curl;
}

export function placeMatrices(slopesAt: i32, liftAt: i32, toPointsAt: i32, fromPointsAt: i32, faceListAt: i32): void {
  slopes = reals + 8 * slopesAt;
  lift = reals + 8 * liftAt;
  toPoints = reals + 8 * toPointsAt;
  fromPoints = reals + 8 * fromPointsAt;
  faceList = links + 4 * faceListAt;
}

@inline function splat(address: usize): v128 {
  return v128.load64_splat(address);
}

@inline function swapped(pair: v128): v128 {
  return i64x2.shuffle(pair, pair, 1, 0);
}

@inline function plusProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

// a b − c d
@inline function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

// The sum of three reals, at these addresses, times x, y and z.
@inline function combine(onX: usize, onY: usize, onZ: usize, x: v128, y: v128, z: v128): v128 {
  return plusProduct(plusProduct(f64x2.mul(splat(onX), x), splat(onY), y), splat(onZ), z);
}

@inline function storeNode(at: usize, x: v128, y: v128, z: v128): void {
  v128.store(at, x);
  v128.store(at, y, 16);
  v128.store(at, z, 32);
}

// Multiplies the vectors from `input` by a matrix of `rows` rows, two rows at a time so that they share their loads.
@inline function multiply(matrix: usize, rows: usize, columns: usize, input: usize, output: usize): void {
  const end = input + NODE * columns;
  for (let row: usize = 0; row < rows; row += 2) {
    let entry = matrix + 8 * columns * row;
    const toNext: usize = row + 1 < rows ? 8 * columns : 0;
    let x = f64x2.splat(0), y = x, z = x, nextX = x, nextY = x, nextZ = x;
    for (let at = input; at < end; at += NODE, entry += 8) {
      const weight = splat(entry), nextWeight = splat(entry + toNext);
      const p = v128.load(at), q = v128.load(at, 16), r = v128.load(at, 32);
      x = plusProduct(x, weight, p);
      y = plusProduct(y, weight, q);
      z = plusProduct(z, weight, r);
      nextX = plusProduct(nextX, nextWeight, p);
      nextY = plusProduct(nextY, nextWeight, q);
      nextZ = plusProduct(nextZ, nextWeight, r);
    }
    storeNode(output + NODE * row, x, y, z);
    if (toNext) storeNode(output + NODE * (row + 1), nextX, nextY, nextZ);
  }
}

@inline function jump(beyond: usize, own: usize, mirror: v128, incident: usize, offset: usize): v128 {
  const plain = f64x2.sub(f64x2.mul(mirror, v128.load(beyond + offset)), v128.load(own + offset));
  return incident ? f64x2.add(plain, v128.load(incident + offset)) : plain;
}

// (21) and (22) at every node of the four faces, into `scratch`.
@inline function findFluxes(fields: usize, record: usize, link: usize): void {
  for (let face: usize = 0, k: usize = 0; face < 4; face++) {
    const at = record + FACES_START + FACE * face;
    const nx = splat(at), ny = splat(at + 8), nz = splat(at + 16);
    const central = v128.load(at, 24), penalty = v128.load(at, 40), mirror = v128.load(at, 56);
    const lit = load<i32>(link + 8 + 4 * face);
    for (let i: usize = 0; i < faceNodes; i++, k++) {
      const own = fields + NODE * load<i32>(faceList + 4 * k);
      const beyond = state + 8 * load<i32>(link + FIXED_LINKS + 4 * k);
      const incident: usize = lit < 0 ? 0 : state + 8 * lit + NODE * i;
      const x = jump(beyond, own, mirror, incident, 0), y = jump(beyond, own, mirror, incident, 16), z = jump(beyond, own, mirror, incident, 32);
      const tx = minor(ny, z, nz, y), ty = minor(nz, x, nx, z), tz = minor(nx, y, ny, x);
      storeNode(
        scratch + NODE * k,
        plusProduct(f64x2.mul(central, swapped(tx)), penalty, minor(ny, tz, nz, ty)),
        plusProduct(f64x2.mul(central, swapped(ty)), penalty, minor(nz, tx, nx, tz)),
        plusProduct(f64x2.mul(central, swapped(tz)), penalty, minor(nx, ty, ny, tx)),
      );
    }
  }
}

// curl H and −curl E, plus the lifted fluxes. The curl is taken of the components along the edges, which needs six slopes, not nine.
export function findCurls(): void {
  const bytes: usize = NODE * nodes;
  for (let element: usize = 0; element < elements; element++) {
    const fields = state + bytes * element;
    const record = reals + RECORD * element;
    const curls = fields + toCurl;
    findFluxes(fields, record, links + (FIXED_LINKS + 16 * faceNodes) * element);
    multiply(lift, nodes, 4 * faceNodes, scratch, curls);

    for (let at: usize = 0; at < bytes; at += NODE) {
      const x = v128.load(fields + at), y = v128.load(fields + at, 16), z = v128.load(fields + at, 32);
      storeNode(scratch + at, combine(record, record + 8, record + 16, x, y, z), combine(record + 24, record + 32, record + 40, x, y, z), combine(record + 48, record + 56, record + 64, x, y, z));
    }
    const signed = f64x2.mul(splat(record + 72), f64x2(1, -1));
    let entry = slopes;
    for (let at = curls; at < curls + bytes; at += NODE) {
      let r = f64x2.splat(0), s = r, t = r;
      for (let other = scratch, end = scratch + bytes; other < end; other += NODE, entry += 24) {
        const dr = splat(entry), ds = splat(entry + 8), dt = splat(entry + 16);
        const u = v128.load(other), v = v128.load(other, 16), w = v128.load(other, 32);
        r = f64x2.add(r, minor(ds, w, dt, v));
        s = f64x2.add(s, minor(dt, u, dr, w));
        t = f64x2.add(t, minor(dr, v, ds, u));
      }
      for (let axis: usize = 0; axis < 3; axis++) {
        const edges = record + 8 * axis;
        v128.store(at + 16 * axis, plusProduct(v128.load(at + 16 * axis), signed, swapped(combine(edges, edges + 24, edges + 48, r, s, t))));
      }
    }
  }
}

// The weight-adjusted inverse of the mass matrix: to the quadrature's points, times the tensor there, and back.
@inline function weigh(curls: usize, tensor: usize): void {
  multiply(toPoints, points, nodes, curls, scratch);
  for (let at = scratch, end = scratch + NODE * points; at < end; at += NODE, tensor += TENSOR) {
    const compliance = v128.load(tensor, 48);
    const x = f64x2.mul(compliance, v128.load(at)), y = f64x2.mul(compliance, v128.load(at, 16)), z = f64x2.mul(compliance, v128.load(at, 32));
    storeNode(at, combine(tensor, tensor + 40, tensor + 32, x, y, z), combine(tensor + 40, tensor + 8, tensor + 24, x, y, z), combine(tensor + 32, tensor + 24, tensor + 16, x, y, z));
  }
  multiply(fromPoints, nodes, points, scratch, curls);
}

@inline function advance(value: usize, rate: v128, a: v128, b: v128, dt: v128): void {
  const residual = plusProduct(f64x2.mul(a, v128.load(value + toResidual)), dt, rate);
  v128.store(value + toResidual, residual);
  v128.store(value, plusProduct(v128.load(value), b, residual));
}

// In an absorber, Ex′ loses (σy + σz − σx) Ex + Px, with Px′ = (σx − σy)(σx − σz) Ex − σx Px, and likewise all round.
export function finishStage(keep: f64, take: f64, step: f64): void {
  const a = f64x2.splat(keep), b = f64x2.splat(take), dt = f64x2.splat(step);
  const bytes: usize = NODE * nodes;
  for (let element: usize = 0; element < elements; element++) {
    const fields = state + bytes * element;
    const record = reals + RECORD * element;
    const link = links + (FIXED_LINKS + 16 * faceNodes) * element;
    const tensor = load<i32>(link), memory = load<i32>(link, 4);
    if (tensor >= 0) weigh(fields + toCurl, reals + 8 * tensor);
    const compliance = tensor >= 0 ? f64x2.splat(1) : v128.load(record, 88);
    for (let axis: usize = 0; axis < 3; axis++) {
      const own = splat(record + 120 + 8 * axis), next = splat(record + 120 + 8 * ((axis + 1) % 3)), last = splat(record + 120 + 8 * ((axis + 2) % 3));
      const loss = f64x2.add(v128.load(record, 104), f64x2.sub(f64x2.add(next, last), own));
      const feed = f64x2.mul(f64x2.sub(own, next), f64x2.sub(own, last));
      for (let at: usize = 16 * axis; at < bytes; at += NODE) {
        const value = v128.load(fields + at);
        let rate = minor(compliance, v128.load(fields + toCurl + at), loss, value);
        if (memory >= 0) {
          const held = v128.load(state + 8 * memory + at);
          rate = f64x2.sub(rate, held);
          advance(state + 8 * memory + at, minor(feed, value, own, held), a, b, dt);
        }
        advance(fields + at, rate, a, b, dt);
      }
    }
  }
}
