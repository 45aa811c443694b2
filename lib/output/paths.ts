// The little that is done with paths. Loading node:path would add 15 ms to every run.

const SEPARATOR = Deno.build.os === "windows" ? "\\" : "/";
const SEPARATORS = Deno.build.os === "windows" ? /[\\/]/ : /\//;
const DRIVE = Deno.build.os === "windows" ? /^[a-z]:/i : /^/;

export function inFolder(folder: string, name: string): string {
  return SEPARATORS.test(folder.at(-1) ?? "/") ? folder + name : folder + SEPARATOR + name;
}

/** The path of `name` in the folder that holds the file at `path`. */
export function beside(path: string, name: string): string {
  return path.slice(0, path.length - path.split(SEPARATORS).at(-1)!.length) + name;
}

/** The folder's own name, also where its path ends in `.`, `..` or a separator. */
export function folderName(path: string): string {
  const names: string[] = [];
  const rest = path.replace(DRIVE, "");
  const start = SEPARATORS.test(rest[0]) ? "" : Deno.cwd().replace(DRIVE, "");
  for (const name of inFolder(start, rest).split(SEPARATORS)) {
    if (name === "..") names.pop();
    else if (name !== "." && name !== "") names.push(name);
  }
  return names.at(-1) ?? "";
}
