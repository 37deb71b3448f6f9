// Runs the compiler off the page's thread. It answers one request at a time, in order.

import * as hope from "../generated/hope";
import { EMPTY, type Program } from "./program";
import type { Methods, Piece, Remark, Reply, Request } from "./protocol";
import { Tail } from "./tail";

/** The milliseconds between two batches of text. The page could not keep up with every character. */
const INTERVAL = 50;

/** The session. The page starts it once, before it calls any other of its methods. */
let session: hope.Session;
let unsent = new Tail();
let lastSent = 0;

const methods: Methods = {
  check: (program) => withProgram(program, (compiler) => compiler.check().map(plain)),
  hover(program, at) {
    const remark = withProgram(program, (compiler) => compiler.hover(at));
    return remark && plain(remark);
  },
  completions: (program, before) => withProgram(program, (compiler) => compiler.completions(before)),
  rust(program, isOptimised) {
    const translation = withProgram(program, (compiler) => compiler.rust(isOptimised));
    const { is_rust: isRust, text } = translation;
    translation.free();
    return { isRust, text };
  },
  decode(bytes) {
    const file = hope.Program.from_file(new Uint8Array(bytes));
    const program: Program = { ...EMPTY, code: file.text(), dialect: file.is_1980() ? "1980" : "hope" };
    file.free();
    return program;
  },
  start(program, { code, entries }) {
    startSession(program).restore(code, entries);
    return session.accepted();
  },
  load: (code) => (session.load(code) ? session.accepted() : undefined),
  run: () => session.run(),
  enter: (entry) => ({ waitsFor: session.enter(entry), entries: session.accepted() }),
  cancel() {
    session.cancel();
    return session.accepted();
  },
};

onmessage = ({ data: request }: MessageEvent<Request>): void => {
  let outcome: Reply;
  try {
    if ("module" in request) return void hope.initSync({ module: request.module });
    const value: unknown = Reflect.apply(methods[request.method], undefined, request.args);
    outcome = { type: "result", value };
  } catch (error) {
    const isTooDeep = /call stack|recursion/.test(String(error));
    outcome = { type: "crash", isTooDeep, reason: String(error) };
  }
  send();
  reply(outcome);
};

function withProgram<T>({ code, dialect }: Program, use: (compiler: hope.Program) => T): T {
  const program = new hope.Program(code, dialect);
  const result = use(program);
  program.free();
  return result;
}

function plain(remark: hope.Remark): Remark {
  const { from, to, is_error: isError, heading, detail } = remark;
  remark.free();
  return { from, to, isError, heading, detail };
}

function startSession(program: Program): hope.Session {
  const args = program.args === "" ? [] : program.args.replace(/\n$/, "").split("\n");
  const screen = {
    output: (text: string) => show({ kind: "output", text }),
    message: (text: string) => show({ kind: "message", text }),
    note: (text: string) => show({ kind: "note", text }),
  };
  session = new hope.Session(program.dialect, program.input, args, screen);
  return session;
}

function show(piece: Piece): void {
  unsent.add(piece);
  if (performance.now() - lastSent > INTERVAL) send();
}

function send(): void {
  if (unsent.pieces.length === 0) return;
  unsent.trim();
  reply({ type: "text", pieces: unsent.pieces, hasDropped: unsent.hasDropped });
  unsent = new Tail();
  lastSent = performance.now();
}

function reply(message: Reply): void {
  postMessage(message);
}
