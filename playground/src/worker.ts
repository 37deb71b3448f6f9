// Runs the compiler off the page's thread. It answers one request at a time, in order.

import * as hope from "../generated/hope";
import type { Program } from "./program";
import type { Methods, Piece, Remark, Reply, Request } from "./protocol";
import { Tail } from "./tail";

/** The milliseconds between two batches of text. The page could not keep up with every character. */
const INTERVAL = 50;

let session: hope.Session | undefined;
let unsent = new Tail();
let lastSent = 0;

const methods: Methods = {
  check: (program) => withProgram(program, (it) => it.check().map(plain)),
  hover(program, at) {
    const remark = withProgram(program, (it) => it.hover(at));
    return remark && plain(remark);
  },
  rust: (program, isOptimised) => withProgram(program, (it) => it.rust(isOptimised)),
  run: (program) => newSession(program).run(),
  restore: (program, entries) => newSession(program).restore(entries),
  enter: (line) => session?.enter(line),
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

function withProgram<T>({ code, dialect }: Program, use: (program: hope.Program) => T): T {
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

function newSession(program: Program): hope.Session {
  const args = program.args === "" ? [] : program.args.replace(/\n$/, "").split("\n");
  const screen = {
    output: (text: string) => show({ kind: "output", text }),
    message: (text: string) => show({ kind: "message", text }),
  };
  session?.free();
  session = withProgram(program, (it) => new hope.Session(it, program.input, args, screen));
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
