// All that a run depends on, and how it is written in a link.

export interface Program {
  code: string;
  dialect: "hope" | "1980";
  input: string;
  /** The arguments, one a line. */
  args: string;
}

export const EMPTY: Program = { code: "", dialect: "hope", input: "", args: "" };

const FIELDS = ["code", "dialect", "input", "args"] as const;

export function toFragment(program: Program): string {
  const given = FIELDS.filter((field) => field === "code" || program[field] !== EMPTY[field]);
  return "#" + given.map((field) => `${field}=${encode(program[field])}`).join("&");
}

/** Reads a link. It may be written by hand, so `+`, a stray `%` and any other `&` stand for themselves. */
export function fromFragment(fragment: string): Program | undefined {
  const fields = fragment.slice(1).split(/&(?=(?:code|dialect|input|args)=)/);
  const field = (name: string): string | undefined => {
    const found = fields.find((text) => text.startsWith(`${name}=`));
    return found && decode(found.slice(name.length + 1)).replace(/\r\n?/g, "\n");
  };
  const code = field("code");
  if (code === undefined) return undefined;
  const dialect = field("dialect") === "1980" ? "1980" : "hope";
  return { code, dialect, input: field("input") ?? "", args: field("args") ?? "" };
}

export function isSame(one: Program, other: Program): boolean {
  return FIELDS.every((field) => one[field] === other[field]);
}

export function isProgram(value: unknown): value is Program {
  const isText = (field: string): boolean => typeof Reflect.get(Object(value), field) === "string";
  return FIELDS.every(isText);
}

/** Percent-encodes punctuation too, since mail and chat programs would end a link at it. */
function encode(text: string): string {
  const escape = (mark: string): string => "%" + mark.charCodeAt(0).toString(16).toUpperCase();
  const wellFormed = text.replace(/\p{Surrogate}/gu, "\ufffd");
  return encodeURIComponent(wellFormed).replace(/[!'()*.]/g, escape);
}

function decode(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (digits) => parseInt(digits, 16));
    return new TextDecoder().decode(bytes);
  });
}
