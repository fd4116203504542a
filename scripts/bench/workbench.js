import { execa } from "execa";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { BenchError } from "./measure.js";
import { seededRandom } from "./random.js";

const ROOT = join(import.meta.dirname, "../..");

/** A scratch directory, and the things that sections share. Each is made once, when first asked for. */
export class Workbench {
  #directory = mkdtempSync(join(tmpdir(), "opq-bench-"));
  #made = new Map();

  constructor(files, options) {
    this.files = files;
    this.options = options;
  }

  once(key, make) {
    if (!this.#made.has(key)) this.#made.set(key, make());
    return this.#made.get(key);
  }

  path(name) {
    return join(this.#directory, name);
  }

  write(name, content) {
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  remove() {
    rmSync(this.#directory, { recursive: true, force: true });
  }

  tool(name) {
    return [process.execPath, join(ROOT, "bin", name)];
  }

  /** The path of the file `name`, which the command writes through `-o`. */
  make(name, command) {
    return this.once(name, () => execa`${command} -o ${this.path(name)}`.then(() => this.path(name)));
  }

  /** An unpacked copy of the `time`, `distance` or `coordinates` file. */
  plainFile(kind) {
    if (!this.files[kind]) throw new BenchError(`this section needs the ${kind} file; see --help`);
    return this.once(kind, () => {
      const bytes = readFileSync(this.files[kind]);
      return this.write(kind, bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);
    });
  }

  /** The road graph, with travel times and whichever of `distance` and `coordinates` are asked for. */
  graph(...kinds) {
    return this.make(`${["roads", ...kinds].join("-")}.csr`, this.loadCommand(...kinds));
  }

  loadCommand(...kinds) {
    const flags = { distance: (file) => ["--attr", `dist=${file}`], coordinates: (file) => ["--coords", file] };
    return [
      ...this.tool("opq-load"),
      this.plainFile("time"),
      ...kinds.flatMap((kind) => flags[kind](this.plainFile(kind))),
    ];
  }

  plan(graph, spec) {
    const name = `${graph.slice(this.#directory.length + 1)}-${spec}.plan`;
    return this.make(name, [...this.tool("opq-plan"), graph, join(ROOT, "fixtures/specs", `${spec}.opq`)]);
  }

  native(name) {
    const source = join(import.meta.dirname, "native", `${name}.cpp`);
    return this.make(name, ["g++", "-std=c++17", "-O3", "-march=native", "-DNDEBUG", source]);
  }

  random() {
    return seededRandom(this.options.seed);
  }

  scaled(count) {
    return Math.ceil(count * this.options.scale);
  }

  vertexCount() {
    return this.once("vertex count", () => {
      const header = /^p\s+sp\s+(\d+)/m.exec(readFileSync(this.plainFile("time"), "latin1"));
      if (!header) throw new BenchError(`${this.files.time}: found no "p sp" line, expected a DIMACS graph`);
      return Number(header[1]);
    });
  }

  /** Random `{from, to}` on the road graph; `more(vertex)` adds columns. */
  pairs(count, more = () => ({})) {
    const random = this.random();
    const vertex = () => random(this.vertexCount());
    return Array.from({ length: this.scaled(count) }, () => ({ from: vertex(), to: vertex(), ...more(vertex) }));
  }
}
