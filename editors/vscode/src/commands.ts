// The arguments with which hope2rs is started.

export interface Settings {
  path: string;
  dialect: string;
  include: string[];
}

export interface Document {
  path: string;
  languageId: string;
  text: string;
}

export function serverArguments(settings: Settings): string[] {
  const dialect = settings.dialect === "1980" ? ["--dialect", "1980"] : [];
  return ["lsp", ...dialect, ...includeArguments(settings)];
}

export function runArguments(settings: Settings, document: Document): string[] {
  const dialect = dialectOf(settings, document);
  return ["run", "--dialect", dialect, ...includeArguments(settings), document.path];
}

function includeArguments(settings: Settings): string[] {
  return settings.include.flatMap((folder) => ["-I", folder]);
}

/** By the server's rules, so that a file runs as it has been checked. */
function dialectOf(settings: Settings, { languageId, text }: Document): string {
  if (languageId === "hll") return "hll";
  const isMarked = text.split("\n", 5).some((line) => /^(!.*--dialect |#!\[dialect.*)1980/.test(line));
  return isMarked || languageId === "hope1980" ? "1980" : settings.dialect;
}
