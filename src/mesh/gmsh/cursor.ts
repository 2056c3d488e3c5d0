/** Reads numbers from an MSH file, whether they are written as text or in binary, and says where a fault lies. */
import { InputError } from "../../scenario/errors";

export const NEWLINE = 10;
const SPACE = 32;

export class Cursor {
  /** The section being read, for messages. */
  section = "MeshFormat";
  /** Set for a binary file. Its counts take `sizeBytes` each. */
  binary: { isLittleEndian: boolean; sizeBytes: number } | undefined;
  private at = 0;
  private readonly view: DataView;
  private readonly decoder = new TextDecoder();

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** Where the last thing read lies. */
  get position(): number {
    return this.at;
  }

  fault(problem: string, position = this.at): InputError {
    const before = this.bytes.subarray(0, Math.max(position - 1, 0));
    const place = this.binary
      ? `Byte ${position}`
      : `Line ${before.reduce((lines, byte) => lines + (byte === NEWLINE ? 1 : 0), 1)}`;
    return new InputError(`${place}: ${problem}`);
  }

  isAtEnd(): boolean {
    while (this.bytes[this.at] <= SPACE) this.at++;
    return this.at >= this.bytes.length;
  }

  word(): string {
    if (this.isAtEnd()) throw this.truncated();
    const start = this.at;
    while (this.bytes[this.at] > SPACE) this.at++;
    return this.decoder.decode(this.bytes.subarray(start, this.at));
  }

  restOfLine(): string {
    const start = this.at;
    const end = this.bytes.indexOf(NEWLINE, start);
    this.at = end < 0 ? this.bytes.length : end + 1;
    return this.decoder.decode(this.bytes.subarray(start, this.at)).trim();
  }

  /** A number that is text in every form of the file. */
  textNumber(isWhole = true): number {
    const word = this.word();
    const value = Number(word);
    if (isWhole ? Number.isInteger(value) : Number.isFinite(value)) return value;
    if (word.startsWith("$")) throw this.fault(`$${this.section} ends before all that its counts announce.`);
    throw this.fault(
      `Expected ${isWhole ? "a whole" : "a finite"} number in $${this.section}, and found "${word.slice(0, 30)}".`,
    );
  }

  integer(): number {
    return this.binary ? this.view.getInt32(this.take(4), this.binary.isLittleEndian) : this.textNumber();
  }

  /** A tag in MSH 4. */
  size(): number {
    if (!this.binary) return this.textNumber();
    const { isLittleEndian, sizeBytes } = this.binary;
    const at = this.take(sizeBytes);
    return sizeBytes === 4
      ? this.view.getUint32(at, isLittleEndian)
      : Number(this.view.getBigUint64(at, isLittleEndian));
  }

  real(): number {
    if (!this.binary) return this.textNumber(false);
    const value = this.view.getFloat64(this.take(8), this.binary.isLittleEndian);
    if (!Number.isFinite(value)) throw this.fault(`A coordinate in $${this.section} is ${value}.`);
    return value;
  }

  /** Reads so many things. The file runs out long before a wild count could use up the memory. */
  repeat<Value>(count: number, read: () => Value): Value[] {
    if (count < 0) throw this.fault(`A count in $${this.section} is negative.`);
    const values: Value[] = [];
    while (values.length < count) values.push(read());
    return values;
  }

  closeSection(): void {
    const [word, end] = [this.word(), `$End${this.section}`];
    if (word === end) return;
    if (end.startsWith(word) && this.isAtEnd()) throw this.truncated();
    throw this.fault(`Expected ${end}. The section holds more than its counts announce.`);
  }

  skipSection(): void {
    while (!this.restOfLine().endsWith(`$End${this.section}`)) {
      if (this.at >= this.bytes.length) throw this.truncated();
    }
  }

  private take(count: number): number {
    if (this.at + count > this.bytes.length) throw this.truncated();
    return (this.at += count) - count;
  }

  private truncated(): InputError {
    return this.fault(
      `The file ends in the middle of $${this.section}, so it has been cut short.`,
      this.bytes.length,
    );
  }
}
