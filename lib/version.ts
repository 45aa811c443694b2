// The release's version, which package.json holds.

import config from "../package.json" with { type: "json" };

export const VERSION: string = config.version;
