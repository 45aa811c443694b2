// The release's version, which deno.json holds.

import config from "../deno.json" with { type: "json" };

export const VERSION: string = config.version;
