// Runs a WebAssembly program, prints its report, and exits with its status.
//
//     node tests/wasm/run.mjs PROGRAM.wasm
//
// Without WASI a program can print nothing, so it leaves its report in memory, after a mark.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MARK = "\x02report\x02";

const module = new WebAssembly.Module(readFileSync(process.argv[2]));
const folder = mkdtempSync(join(tmpdir(), "tcl-wasm-"));
let wasi;
if (WebAssembly.Module.imports(module).length > 0) {
  const { WASI } = await import("node:wasi");
  wasi = new WASI({ version: "preview1", env: { WORD: "set" }, preopens: { "/tmp": folder } });
}
// What an old wasi-libc lacks: `realpath`, `chmod` and threads. Each says that it failed.
const env = new Proxy({}, { get: (_, name) => () => (name === "realpath" ? 0 : -1) });
const instance = new WebAssembly.Instance(module, wasi && { ...wasi.getImportObject(), env });
try {
  process.exitCode = wasi ? wasi.start(instance) : instance.exports.main(0, 0);
} finally {
  rmSync(folder, { recursive: true });
  const memory = Buffer.from(instance.exports.memory.buffer);
  const start = memory.indexOf(MARK);
  if (start >= 0) {
    process.stdout.write(memory.subarray(start + MARK.length, memory.indexOf(0, start)));
  }
}
