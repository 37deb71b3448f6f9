// The browser's storage, which may be full, forbidden or damaged. The page works without it.

/** Storage that all tabs share and that lasts, or that of this tab. */
export type Area = "localStorage" | "sessionStorage";

export function keys(area: Area): string[] {
  return attempt(() => Object.keys(window[area])) ?? [];
}

export function read(area: Area, key: string): unknown {
  return attempt((): unknown => JSON.parse(window[area].getItem(key) ?? "null"));
}

/** Stores a value as JSON, and says whether the browser has agreed. */
export function write(area: Area, key: string, value: unknown): boolean {
  const isWritten = attempt(() => {
    window[area].setItem(key, JSON.stringify(value));
    return true;
  });
  return isWritten ?? false;
}

export function remove(area: Area, key: string): void {
  attempt(() => window[area].removeItem(key));
}

/** The result of something that the browser may refuse. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
