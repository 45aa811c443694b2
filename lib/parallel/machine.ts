// What this process may use of the machine, and what it has used.

/** The cores that the affinity mask and every enclosing cgroup's quota allow. */
export function usableCores(): number {
  return navigator.hardwareConcurrency;
}

let memory: number | undefined;

/** The machine's memory in bytes, or the least limit of an enclosing cgroup if that is lower. */
export function usableMemory(): number {
  return memory ??= Math.min(Deno.systemMemoryInfo()?.total ?? Infinity, cgroupMemory());
}

/** The most memory that the process, with all its threads, has had resident, in bytes. */
export function peakMemory(): number {
  return process.resourceUsage().maxRSS * 1024;
}

/** The files that may limit a process's memory, given the text of its /proc/self/cgroup. */
export function memoryLimitFiles(membership: string): string[] {
  return [...membership.matchAll(/^\d+:([^:\n]*):(\/.*)$/gm)].flatMap(([, controllers, path]) => {
    if (controllers !== "" && !controllers.split(",").includes("memory")) return [];
    const [root, file] = controllers === ""
      ? ["/sys/fs/cgroup", "memory.max"]
      : [`/sys/fs/cgroup/${controllers}`, "memory.limit_in_bytes"];
    const names = path.split("/").filter(Boolean);
    // Down to the root, which is all that a container sees of its own group.
    return Array.from(
      { length: names.length + 1 },
      (_, depth) => [root, ...names.slice(0, depth), file].join("/"),
    );
  });
}

/**
 * Slurm, systemd and Kubernetes set the limit on a group above the process's own, where
 * `constrainedMemory` does not look. Deno opens /proc and /sys only to a program with every
 * permission, the network included, so the tool asks for the narrower right to run `cat`.
 */
function cgroupMemory(): number {
  if (Deno.build.os !== "linux") return Infinity;
  try {
    const limits = cat(memoryLimitFiles(cat(["/proc/self/cgroup"]))).match(/^\d+$/gm) ?? [];
    return Math.min(...limits.map(Number));
  } catch {
    return process.constrainedMemory() || Infinity;
  }
}

const CAT = "/bin/cat";

/** The text of those of the files that exist. Throws, without a prompt, if `cat` is not allowed. */
function cat(files: string[]): string {
  const { state } = Deno.permissions.querySync({ name: "run", command: CAT });
  if (state !== "granted") throw new Error(`Running ${CAT} is not allowed`);
  const { stdout } = new Deno.Command(CAT, { args: files, clearEnv: true, stdin: "null" })
    .outputSync();
  return new TextDecoder().decode(stdout);
}
