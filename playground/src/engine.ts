// A worker, as an object whose methods can be awaited.
//
// A busy worker hears no message, and a plain file server gives no shared memory. So the one way to
// stop it is to end it, and the next call starts another.

import type { Methods, Piece, Reply, Request } from "./protocol";

/** Why a call has no result, if the worker has been ended on purpose. */
export class Stopped extends Error {}

interface Waiting {
  resolve(value: unknown): void;
  reject(reason: Error): void;
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiles the module once. It is not streamed, since that needs a media type which some servers do not send. */
function compile(): Promise<WebAssembly.Module> {
  compiled ??= fetch("hope.wasm")
    .then((response) => response.arrayBuffer())
    .then((bytes) => WebAssembly.compile(bytes))
    .catch(() => {
      compiled = undefined;
      throw new Error("the compiler could not be loaded; the page must come from a web server");
    });
  return compiled;
}

export class Engine {
  private worker?: Promise<Worker>;
  private waiting: Waiting[] = [];

  constructor(private readonly onText?: (pieces: Piece[], hasDropped: boolean) => void) {}

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  call<M extends keyof Methods>(
    method: M,
    ...args: Parameters<Methods[M]>
  ): Promise<ReturnType<Methods[M]>> {
    const worker = (this.worker ??= this.start());
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      worker.then(
        (started) => started.postMessage({ method, args } satisfies Request),
        (reason: unknown) => this.stop(reason as Error),
      );
    });
  }

  stop(reason: Error = new Stopped()): void {
    this.worker?.then(
      (worker) => worker.terminate(),
      () => undefined,
    );
    this.worker = undefined;
    for (const waiting of this.waiting.splice(0)) waiting.reject(reason);
  }

  private start(): Promise<Worker> {
    const started = compile().then((module) => {
      const worker = new Worker("worker.js");
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (this.worker === started) this.receive(data);
      };
      worker.onerror = () => {
        if (this.worker === started) this.stop(new Error("the compiler could not be started"));
      };
      worker.postMessage({ module } satisfies Request);
      return worker;
    });
    return started;
  }

  private receive(reply: Reply): void {
    if (reply.type === "text") {
      this.onText?.(reply.pieces, reply.hasDropped);
    } else if (reply.type === "result") {
      this.waiting.shift()?.resolve(reply.value);
    } else if (reply.isTooDeep) {
      this.stop(new Error("this program is nested too deeply for a browser's stack"));
    } else {
      this.stop(new Error(`the compiler has run out of memory, or has a fault (${reply.reason})`));
    }
  }
}
