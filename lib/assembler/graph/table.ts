// The shared hash tables that the kernels index k-mers in.

import type { Kernels } from "../kernels.ts";

export interface Table {
  address: number;
  slots: number;
  /** The numbers in the table are below this. */
  limit: number;
}

export function useTable(kernels: Kernels, table: Table): void {
  kernels.useTable(table.address, table.slots, table.limit);
}
