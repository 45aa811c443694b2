// What this process may use of the machine, and what it has used.

import { inheritedLimits, readSystemFiles, statusBytes } from "./system_files.ts";

/** The cores that the affinity mask and every enclosing cgroup's quota allow. */
export function usableCores(): number {
  return navigator.hardwareConcurrency;
}

let memory: number | undefined;

/** The machine's memory in bytes, or the least limit of an enclosing cgroup if that is lower. */
export function usableMemory(): number {
  return memory ??= Math.min(Deno.systemMemoryInfo()?.total ?? Infinity, cgroupMemory());
}

/** Deno 2.8 has no `resourceUsage`. The heap never shrinks, so the present size comes close. */
function maxRss(): number {
  const resident = Deno.memoryUsage().rss;
  return Math.max(
    resident,
    maxRssBytes(process.resourceUsage?.().maxRSS ?? 0, resident, Deno.build.os),
  );
}

/** The most memory that the process, with all its threads, has had resident, in bytes. */
export function peakMemory(): number {
  // On Linux `maxRSS` starts from the parent's, so a large workflow manager would hide this run's.
  return statusBytes("VmHWM") ?? maxRss();
}

/**
 * `maxRSS` is meant to be in KiB, but Deno passes on the bytes that macOS gives. Its size beside
 * the `resident` bytes tells which it is, and so stays right once Deno converts it.
 */
export function maxRssBytes(maxRss: number, resident: number, os: typeof Deno.build.os): number {
  return os === "darwin" && maxRss > resident / 2 ? maxRss : 1024 * maxRss;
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
 * `constrainedMemory` does not look.
 */
function cgroupMemory(): number {
  if (Deno.build.os !== "linux") return Infinity;
  const files = memoryLimitFiles(inheritedLimits());
  const limits = files.length > 0 ? readSystemFiles(files) : undefined;
  if (limits === undefined) return process.constrainedMemory?.() || Infinity;
  return Math.min(...(limits.match(/^\d+$/gm) ?? []).map(Number));
}
