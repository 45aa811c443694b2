// The two ways in which a decoder rejects its data.

/** Its message completes "the gzip data ...". */
export class ArchiveDamage extends Error {}

export function cutShort(): ArchiveDamage {
  return new ArchiveDamage("are cut short: the file is truncated, so copy or download it again");
}

export function corrupt(detail: string): ArchiveDamage {
  return new ArchiveDamage(`are corrupt (${detail})`);
}
