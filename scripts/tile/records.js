// Digits go straight into a buffer, since a large tiling has hundreds of millions of numbers.
import { closeSync, openSync, writeFileSync } from "node:fs";

const BUFFER_BYTES = 1 << 20;
const LONGEST_RECORD = 128;
const [LF, SPACE, ZERO] = [10, 32, 48];

function putNumber(buffer, start, value) {
  buffer[start++] = SPACE;
  if (value < 0 || (value | 0) !== value) return start + buffer.write(String(value), start);
  let end = start + 1;
  for (let power = 10; power <= value; power *= 10) end++;
  for (let at = end - 1, rest = value | 0; at >= start; at--, rest = (rest / 10) | 0) buffer[at] = ZERO + (rest % 10);
  return end;
}

/** Writes a DIMACS file. `produce` gets a function that takes the three numbers of a record. */
export function writeRecords(file, problem, letter, produce) {
  const descriptor = openSync(file, "w");
  const buffer = Buffer.alloc(BUFFER_BYTES);
  let used = buffer.write(`${problem}\n`);
  const flush = () => {
    writeFileSync(descriptor, buffer.subarray(0, used));
    used = 0;
  };
  produce((first, second, third) => {
    buffer[used] = letter.charCodeAt(0);
    used = putNumber(buffer, putNumber(buffer, putNumber(buffer, used + 1, first), second), third);
    buffer[used++] = LF;
    if (used > BUFFER_BYTES - LONGEST_RECORD) flush();
  });
  flush();
  closeSync(descriptor);
}
