// Runs a WebAssembly program as if it were a native one: node run.mjs FILE.wasm [ARGS]...
import { Buffer } from "node:buffer";
import { readFileSync, writeSync } from "node:fs";
import process from "node:process";
import { WASI } from "node:wasi";

/** Ends the text in a mailbox. */
const END = 0xff;
/** The status for any other trap, or for the end of the engine's own stack. */
const CRASH = 70;

/** @param {WebAssembly.Module} module @param {string[]} args @returns {number} */
function runOnWasi(module, args) {
  const wasi = new WASI({ version: "preview1", args, env: process.env, preopens: { ".": "." } });
  return wasi.start(new WebAssembly.Instance(module, { wasi_snapshot_preview1: wasi.wasiImport }));
}

/** For a module that imports nothing. See mailbox.rs.
 * @param {WebAssembly.Module} module @returns {number} */
function runAlone(module) {
  const { exports } = new WebAssembly.Instance(module, {});
  const main = /** @type {(argc: number, argv: number) => number} */ (exports.main);
  const memory = () => Buffer.from(/** @type {WebAssembly.Memory} */ (exports.memory).buffer);
  const [request, ...replies] = ["request", "output.", "errors."].map(
    (name) => memory().indexOf(`mailbox: ${name}`) + 16,
  );
  memory().write(`${process.env.PROGRAM}\n${readFileSync(0, "utf8")}`, request);
  try {
    return main(0, 0);
  } catch (error) {
    // There is no exit status here, so a program that has failed ends in a trap.
    if (error instanceof WebAssembly.RuntimeError && error.message === "unreachable") return 1;
    throw error;
  } finally {
    replies.forEach((start, index) => {
      writeSync(index + 1, memory().subarray(start, memory().indexOf(END, start)));
    });
  }
}

const args = process.argv.slice(2);
const module = new WebAssembly.Module(new Uint8Array(readFileSync(args[0])));
try {
  const isWasi = WebAssembly.Module.imports(module).length > 0;
  process.exitCode = isWasi ? runOnWasi(module, args) : runAlone(module);
} catch (error) {
  writeSync(2, `${String(error)}\n`);
  process.exitCode = CRASH;
}
